"""The tolerances and tuning numbers of the interior-point method. Work is in units of about a nanosecond."""

# --- Scaling

# Rounds of geometric scaling. The steps hardly depend on it, but the start and the tolerances do.
SCALING_ROUNDS = 4
# An entry below this share of its line's largest does not drag the line's scale down.
WIDEST_RANGE = 1e-8
# The base-2 logarithm of the largest scale factor.
LARGEST_EXPONENT = 100
# A bound this far from the start, as a multiple of the typical one, has no say in the start.
FAR_BOUND = 1e5
# A bound of this size stands for none when the typical size is measured.
HUGE_BOUND = 1e15
# A larger bound is taken to be this, so that no product overflows.
LARGEST_BOUND = 1e100

# --- The linear system

# A column is set apart if it has more entries than this, and than this multiple of the mean.
DENSE_LENGTH = 40
DENSE_RATIO = 10.0
# Eliminating a column of this many entries first never costs much fill, so the augmented system does that too.
SHORT_LENGTH = 2
# A further form of the system may take this share of the time that the best so far would need for the whole solve.
TRIAL_SHARE = 0.15
# It is not tried if eliminating the rows takes this many times the products that eliminating the columns does.
MOST_ROW_PRODUCTS = 10.0
# Setting more columns apart costs accuracy, so it must reduce the work to this share.
AUGMENTED_GAIN = 0.7
EXPECTED_ITERATIONS = 30
# The work of ordering, for each entry of the graph.
ORDERING_WORK = 60.0
# The bytes that it needs for each of them.
ORDERING_BYTES = 30
# The work of one product of two entries, in the graph and in the normal equations.
PATTERN_WORK = 4.0
ASSEMBLY_WORK = 1.0
# The work of one direction beside its solve with the factor, for each entry of the matrix and for each bound.
ENTRY_WORK = 2.0
BOUND_WORK = 12.0
# The work of scaling and sorting, for each entry.
SETUP_WORK = 100.0

# --- Regularisation, relative to the sizes of the primal and the dual variables. More is more stable, and slower

PRIMAL_REGULARISATION = 1e-13
DUAL_REGULARISATION = 1e-12
# The dual one where columns are set apart, since a row's pivot may then be nothing else; and that of the start.
AUGMENTED_REGULARISATION = 1e-9
START_REGULARISATION = 1e-8
# A free column has this share of the diagonal entry of a central column whose bound is as far away as it is large.
FREE_SHARE = 1e-2
# A direction is refined until its error is below this share of the residual that it should remove, or of the tolerance.
REFINED_SHARE = 0.1
MOST_REFINEMENTS = 4

# --- Steps

# The start is shifted inside by this multiple of its worst violation, and by at least this much.
OVERSHOOT = 1.5
LEAST_SHIFT = 0.1
# The target for the products is at most this share of their mean, and at least this share of the gap for each bound.
MOST_CENTRING = 0.3
GAP_SHARE = 0.03
# The least weight of Mehrotra's corrector. Less lengthens this step, but loses the centring that the next ones need.
LEAST_WEIGHT = 0.4
# The most centrality correctors: this many, and one more for each doubling of a factorisation's cost beside a solve's.
FEWEST_CORRECTORS = 3
# Steps of this length need none.
LONG_STEP = 0.9
# A corrector aims at steps that are this much longer, and is the last unless it achieves this share of that.
ASPIRATION = 0.4
LEAST_GAIN = 0.03
# It moves the products to within this factor of their target.
CENTRAL_RANGE = 4.0
# A step leaves the product of the pair that blocks it at this share of the mean, and goes at least and at most these
# shares of the way to the boundary.
BLOCKING_SHARE = 0.03
SHORTEST_SHARE = 0.97
LONGEST_SHARE = 1 - 1e-8

# --- Ending

# On the relative residuals and the relative gap.
TOLERANCE = 1e-8
# The residual of a bound is rounding error below this share of the distance to it.
ROUNDING = 1e-14
# A ray counts once it excludes all points up to this multiple of the size of the iterate.
RAY_REACH = 1e6
# The method has stalled if neither a residual nor μ has fallen to this share in so many iterations. It has less
# patience once the errors are small, since the simplex method can finish from there.
PROGRESS = 0.9
PATIENCE = 20
LATE_PATIENCE = 5
SMALL_ERROR = 1e-6
MOST_ITERATIONS = 500
