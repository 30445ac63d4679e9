"""Every tolerance of the checker.

A larger one lets a worse answer through. A smaller one refuses honest answers, at the cost of another attempt or of a
`numerical_error`. Each comment says what sets the balance.
"""

# Points

# The violation that a bound may have, and a row whose largest coefficient is at least 1. Solvers aim at a tenth of it.
FEASIBILITY = 1e-6
# The further share of the size of its continuous terms that a row may have. Integer values carry no error.
RELATIVE_FEASIBILITY = 1e-9
# The share of a row's terms that each of its products and sums may lose to rounding.
EPSILON = 2.0**-52
# Below this, sums and products of whole doubles are exact.
LARGEST_WHOLE = 2.0**53
# The share of its terms that a sum in double precision may lose: some hundreds of roundings.
ROUND_OFF = 1e-13
# How far from whole a value may be, which is the loosest default among solvers. Rows are checked after rounding, so a
# loose one lets no wrong point through.
INTEGRALITY = 1e-5
# From here on a double is whole or a half, and adding ½ to round it would be inexact.
LARGEST_ROUNDED = 4e15
# Moving values onto their bounds can break a row with a large coefficient. Up to this multiple of the row's tolerance
# they may stay off instead.
CLIPPING_EXCESS = 1e3
# A function's value has the errors of all its arguments, so in the objective it gets this larger share of its size.
FUNCTION_ERROR = 1e-8

# Duals

# A multiplier of the wrong sign, relative to the costs, and the duality gap that one may cause, relative to the
# objective. Solvers aim at a hundredth of it on their scaled problem.
OPTIMALITY = 1e-5
# The further share of its terms that a reduced cost may have. A gap beyond this share of the objective raises doubt.
RELATIVE_OPTIMALITY = 1e-7
# Solvers' tolerances move an objective by about this share, whatever gap was asked for.
OBJECTIVE = 1e-6

# Doubt, which refuses nothing, and sends the claim to rational arithmetic

# The share of its terms that round-off explains, in an equation that a solver has solved and in a plain sum.
SOLVED_ERROR, SUMMED_ERROR = 1e-11, 1e-14
# With numbers further apart than this, a solver's tolerance on one can be all of another.
WIDE_SPREAD = 1e6
# With coefficients or costs further apart than this, its round-off can.
EXTREME_SPREAD = 1e12
# With no more rows, columns and entries than this, rationals take milliseconds, so the least doubt is worth them.
SMALL_SIZE = 500
# A row that passes, yet misses its side by this share of the side, passes only because its numbers are tiny.
DOUBTFUL_SHARE = 1e-3
# The share of the largest value in a solver's vector that may be error in any other.
NOISE = 1e-12
# A reduced cost below this share of the costs raises no doubt, however far its column can move.
NEGLIGIBLE_COST = 1e-15
# Solvers refuse larger coefficients and costs, so a problem with one is scaled before the first attempt.
LARGEST_COEFFICIENT = 1e14

# Rays and Farkas certificates

# The share of its terms that a sum may keep where it should cancel. A point far enough out can exploit what is left.
CANCELLATION = 1e-8
# The share of its terms by which the objective must fall along a ray. A slower descent counts as none.
DESCENT = 1e3 * ROUND_OFF
# The shares of the largest entry below which entries are taken for zeros, tried in turn.
NEGLIGIBLE_SHARES = (0.0, 1e-13, 1e-10, 1e-8)

# Residuals, which the user compares with a tolerance of their own

# A sum's round-off is relative to its terms, but far smaller than a solver's tolerance: they count with this weight.
TERM_WEIGHT = 1e-3
# A multiplier below this share is only round-off, and its product with a side that stands for infinity is no gap.
NEGLIGIBLE_MULTIPLIER = 1e-9
