"""The numbers with which CBC is run and read, each with what it trades away."""

# CBC takes a number of this size for infinity, or crashes on it.
INFINITE = 1e20
# CBC's preprocessing now and then cuts off the optimum, or every point. A problem with few integer columns does
# without it; a larger one needs its speed, and has only a claim of infeasibility confirmed without it.
FEW_INTEGERS = 50

# The tolerances of a second attempt. They are slower, and may call a barely feasible problem infeasible.
CAREFUL = ["-primalTolerance", "1e-9", "-dualTolerance", "1e-10"]
# The most that rounding an integer column may move a row. Less would mean more branching on values that are whole.
ROUNDING_SHIFT = 1e-4
# The integrality tolerance that follows from it is at least what CBC takes, and at most CBC's default or, in a second
# attempt, little more than round-off.
LEAST_INTEGRALITY, INTEGRALITY, CAREFUL_INTEGRALITY = 1e-20, 1e-7, 1e-12
# By how much a new point must beat the incumbent. CBC's default is quicker, and misses optima when costs are small.
CUTOFF_INCREMENT = "1e-9"
# A larger gap stops at the first point all the same, and an infinite one would have no ratio.
LARGEST_GAP = 1e6
# The range of time limits that is passed on, to three decimals.
FEWEST_SECONDS, MOST_SECONDS = 1e-3, 1e9
# CBC needs time after its search to restore the best point, and is killed soon after the user's limit. So its own limit
# is earlier by this share, and by at most so many seconds, which the search then goes without.
RESERVED_SHARE, MOST_RESERVED = 0.1, 3.0
# Ample for CBC to start and print its version.
GREETING_SECONDS = 10.0
# From 100 up, the hundreds choose a mode.
MOST_THREADS = 99

# A bound is read from the log, and lowered by what printing may have added: half a unit in the third decimal, or in
# the sixth or the eighth digit. It is weaker by as much, and never wrong.
THREE_DECIMALS, SIX_DIGITS, EIGHT_DIGITS = 5e-4, 5e-6, 5e-8
# A column or a row that the basis puts at a side must be this near it, relative to the side, or the basis is not used.
AT_SIDE = 1e-7
# CBC prints 1e50 for no bound.
NO_BOUND = 1e49
