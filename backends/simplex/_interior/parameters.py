"""The tolerances and tuning numbers of the interior-point method. Work is in units of about a nanosecond."""

# --- Scaling

# Rounds of geometric scaling. The steps hardly depend on it, but the start and the tolerances do.
SCALING_ROUNDS = 3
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
# Another form of the system is tried if the solve should take this many times as long as ordering that form.
TRIAL_PAYOFF = 8.0
# Setting more columns apart costs accuracy, so it must reduce the work to this share.
AUGMENTED_GAIN = 0.7
EXPECTED_ITERATIONS = 30
# The work of ordering, for each entry of the graph.
ORDERING_WORK = 40.0
# The work of one product of two entries, in the graph and in the normal equations.
PATTERN_WORK = 4.0
ASSEMBLY_WORK = 1.0
# The work of one direction beside its solve with the factor, for each entry of the matrix and for each bound.
ENTRY_WORK = 2.0
BOUND_WORK = 12.0
# The work of scaling and sorting, for each entry.
SETUP_WORK = 100.0

# --- Regularisation, relative to the sizes of the primal and the dual variables. More is more stable, and slower

PRIMAL_REGULARISATION = 1e-12
DUAL_REGULARISATION = 1e-12
# A free column weighs as much as a bounded one that is 1/√this times as far from its bound as it is large.
FREE_SHARE = 1e-2
# A direction is refined until its error is below this share of the residual that it should remove, or of the tolerance.
REFINED_SHARE = 0.1
MOST_REFINEMENTS = 4

# --- Steps

# The most centrality correctors. Fewer are tried where a solve costs much beside a factorisation.
MOST_CORRECTORS = 8
# A corrector aims at steps that are this much longer, and is the last unless it achieves this share of that.
ASPIRATION = 0.3
LEAST_GAIN = 0.1
# It moves the complementary products into this range about their target.
CENTRAL_RANGE = 10.0
# A step leaves the product of the pair that blocks it at this share of the mean, and goes at least and at most these
# shares of the way to the boundary.
BLOCKING_SHARE = 0.1
SHORTEST_SHARE = 0.9
LONGEST_SHARE = 1 - 1e-8

# --- Ending

# On the relative residuals and the relative gap.
TOLERANCE = 1e-8
# A ray counts once it excludes all points up to this multiple of the size of the iterate.
RAY_REACH = 1e6
# The method has stalled if the worst of its three errors has not fallen to this share in so many iterations. It has
# less patience once that error is small, since the simplex method can finish from there.
PROGRESS = 0.9
PATIENCE = 30
LATE_PATIENCE = 4
SMALL_ERROR = 1e-6
MOST_ITERATIONS = 500
START_REGULARISATION = 1e-8
LEAST_SHIFT = 1.0
ROUNDING = 1e-14
POWER = 3
GOOD_STEP = 0.9
STRETCH = 1.0
LEAST_WEIGHT = 0.0
AUG = 1e-9
AUGSHARE = 0.0
