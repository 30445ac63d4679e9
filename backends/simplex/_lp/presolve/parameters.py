"""The tolerances and limits of presolve, each with what it trades away. Work is counted in matrix entries visited.

A name that `parameters.pxd` declares is a C variable once compiled, which only compiled modules can read.
"""

# --- Tolerances

# How far a reduction may move a bound or a side. More finds more reductions, and changes the problem more.
TOLERANCE = 1e-9
# How far a row must be violated to be called infeasible. Less would call rounding error a contradiction.
VIOLATION = 1e-6
# A difference below this share of its terms is cancellation, and is taken for zero. Less leaves specks in the matrix.
NOISE = 1e-13
# The error that each term may leave in a row, as a share of the term.
ROUNDING = 1e-14
# The share of a side that excuses a violation: wide, since a wrong claim of infeasibility is the worse mistake.
WIDE_NOISE = 10.0 * NOISE
# The share of a side or bound that is overlooked in fixing or rounding: narrow, since it can cut off points.
NARROW_NOISE = 0.01 * NOISE
# By how much an implied bound may miss a column's own. Substitution then drops that bound, so this is strict.
IMPLIED_TOLERANCE = 0.01 * TOLERANCE
# A coefficient below this many times its row's error may be the remains of a cancellation, and forces nothing.
SIGNIFICANCE = 100.0
# A bound from such a coefficient is widened by this much of its row, which keeps points that the row nearly allows.
DOUBTFUL_MARGIN = 0.5 * VIOLATION
# A number counts as whole within WHOLE_TOLERANCE, and up to LARGEST_WHOLE, beyond which the test would be no test.
WHOLE_TOLERANCE = 1e-11
LARGEST_WHOLE = 1e12
# A limit beyond this has no fraction worth rounding off.
LARGEST_ROUNDED = 1e15

# --- Rounds and work

MOST_ROUNDS = 20
# A round that removes less than this share of the rows and columns is the last. An LP is solved only once, so further
# rounds repay it less than they do an integer problem.
PROGRESS = 0.15
INTEGRAL_PROGRESS = 0.02
# Dense rows and columns can make a rule quadratic. Past this much work, and this much more for each nonzero, row and
# column, only the linear rules go on.
WORK = 1e6
WORK_PER_ENTRY = 60.0
# A search for cliques, dominance or implications may do this much work, and this much more for each nonzero and for
# each reduction that it finds.
SEARCH_WORK = 1_000_000
SEARCH_WORK_PER_NONZERO = 4
SEARCH_REWARD = 20_000
# The integer rules walk a whole row, so each visit earns a row this many entries, and a long one waits for enough.
ROW_CREDIT = 100
# The work between two looks at the clock. More answers a time limit later.
POLL_INTERVAL = 200_000
# The room for fill-in, beyond twice the nonzeros, and the first length of the postsolve stack, which grows.
SPARE_ENTRIES = 1000
FIRST_STACK = 1024

# --- Substitution

# A pivot is at least this share of the largest entry in its row or in its column. Less removes more, less stably.
PIVOT_SHARE = 0.01
# Postsolve divides errors by one pivot after another. A chain of them may magnify an error at most this much, and less
# in an integer problem, where no run of the simplex method on the original follows.
GROWTH = 1e5
INTEGRAL_GROWTH = 1e3
# The nonzeros that one substitution may add, and the most entries that are looked up to count them.
FILL = 8
LARGEST_BLOCK = 2000.0

# --- Parallel and dominated lines, and implied bounds

# A line is compared with at most this many others in the hash table. More finds more in a crowded table, more slowly.
HASH_PROBES = 16
# A line that is a larger multiple of another is left alone, since merging would magnify its tolerance that much.
LARGEST_RATIO = 1e6
# A dominating column is sought only in a row of at most this many entries.
DOMINANCE_CANDIDATES = 200
# The passes that propagate implied bounds. Later ones seldom remove anything.
IMPLIED_PASSES = 6
# An argument from a larger implied bound would rest on rounding error.
LARGEST_IMPLIED = 1e9

# --- Tightening and probing

# A new bound must remove this share of the column's range, or bounds could creep towards a limit for ever.
CONTINUOUS_GAIN = 0.05
INTEGER_GAIN = 1e-3
# A larger bound does a simplex method more harm than good.
LARGEST_BOUND = 1e8
# A smaller change to a bound or a coefficient strengthens nothing, and would only bring near-ties.
SMALLEST_CHANGE = 1e-4
# A continuous column takes no bound that is less sure than this.
LARGEST_BOUND_ERROR = 0.1 * VIOLATION
# The passes over the binaries, and the most work that one value of one binary may take. More finds longer chains.
PROBING_ROUNDS = 8
TRIAL_LIMIT = 50_000

# --- Clique merging

# The most literals in a merged clique, and the nonzeros that one merge may add on balance.
LONGEST_MERGED = 200
MERGING_FILL = 2

# --- Divisibility

# Products of two numbers below this fit in 64 bits.
LARGEST_FACTOR = 1e9
# The last multiplier tried to make a row whole: it clears three decimals, and thirds.
COMMON_DENOMINATOR = 6000.0
# The values tried from each bound in search of the right remainder.
REMAINDER_TRIES = 1000
# A row is divided by its divisor only if that leaves no coefficient larger than this.
LARGEST_QUOTIENT = 1e4
# A row whose activity can miss a multiple of the divisor by more than this share of it is not rounded.
LARGEST_DRIFT = 1e-3

# --- Read by modules that are not compiled, and so not in the header

# A loose bound lies this share beyond the implied one, so that no feasible basis rests on it.
LOOSE_MARGIN = 1e-3
# Flips across a wider range would cost too much accuracy.
LARGEST_LOOSE = 1e7
# The passes in search of implied integers; each may build on the last.
IMPLIED_INTEGER_PASSES = 20
IMPLIED_INTEGER_TOLERANCE = WHOLE_TOLERANCE
# An LP is folded if at most this share of its rows and columns is left. A smaller gain does not repay the crossover.
LARGEST_FOLDED = 0.7
FOLDING_NOISE = NOISE
