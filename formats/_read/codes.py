"""Constants that the compiled scanners share with the code around them. A header makes C values of those it names."""

# The flags of a column.
INTEGER = 1
HAS_LOWER = 2
HAS_UPPER = 4
BINARY = 8

# The sections of an MPS file. Those from ROWS to BOUNDS hold lines of fields.
PREAMBLE, OBJSENSE, OBJNAME, ROWS, EXTRA_ROWS, COLUMNS, RHS, RANGES, BOUNDS, REFUSED, ENDATA = range(11)

# The kinds of token in an LP file.
FINISHED, NAME, NUMBER, SIGN, RELATION, TIMES, OTHER = range(7)
