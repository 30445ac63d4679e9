"""Constants that the compiled scanners share with the code around them. A header makes C values of those it names."""

# The flags of a column.
INTEGER = 1
HAS_LOWER = 2
HAS_UPPER = 4
BINARY = 8
SEMI = 16
SEMI_INTEGER = SEMI | INTEGER

# The sections of an MPS file. Those from ROWS to INDICATORS hold lines of fields.
PREAMBLE, OBJSENSE, OBJNAME, REFROW, ROWS, EXTRA_ROWS, COLUMNS, RHS, RANGES, BOUNDS = range(10)
SETS, INDICATORS, GENCONS, REFUSED, ENDATA = range(10, 15)
# The words that start them.
REFUSALS = {
    heading: feature
    for feature, headings in {
        "a quadratic objective": "QUADOBJ QMATRIX QUADS HESSIAN",
        "quadratic terms": "QSECTION QCMATRIX",
        "conic constraints": "CSECTION",
        "piecewise-linear terms": "PWLOBJ PWLNAM PWLCON PWL",
        "several scenarios": "SCENARIOS",
    }.items()
    for heading in headings.split()
}
SECTIONS = {
    "NAME": PREAMBLE,
    **dict.fromkeys(["OBJSENSE", "OBJSENS", "OBJSEN"], OBJSENSE),
    "OBJNAME": OBJNAME,
    "REFROW": REFROW,
    "ROWS": ROWS,
    **dict.fromkeys(["LAZYCONS", "USERCUTS", "DELAYEDROWS", "MODELCUTS"], EXTRA_ROWS),
    "COLUMNS": COLUMNS,
    "RHS": RHS,
    "RANGES": RANGES,
    "BOUNDS": BOUNDS,
    **dict.fromkeys(["SOS", "SETS"], SETS),
    "INDICATORS": INDICATORS,
    "GENCONS": GENCONS,
    **dict.fromkeys(["ENDATA", "ENDDATA"], ENDATA),
    **dict.fromkeys(REFUSALS, REFUSED),
}
HEADINGS = frozenset(heading.encode() for heading in SECTIONS)

# The kinds of token in an LP file.
FINISHED, NAME, NUMBER, SIGN, RELATION, TIMES, OTHER = range(7)
