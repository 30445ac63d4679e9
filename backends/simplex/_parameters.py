"""The tolerances and parameters of the simplex method, each with what it trades away. Presolve has its own.

Sizes refer to the scaled problem, unless the caller's units are named. A name that `_parameters.pxd` declares is a C
variable once compiled, which only compiled modules can read.
"""

# --- Feasibility and optimality

# How far a variable may pass its bound, and a reduced cost its zero. Tighter takes more iterations, and can stall.
TOLERANCE = 1e-7
# The share of that tolerance that Harris's ratio tests may use up. More gives larger pivots, and more to clean up.
HARRIS_SHARE = 0.9
# An entry of a factor, a solve or a pivot row below this is dropped. More keeps them sparser, and less accurate.
NEGLIGIBLE = 1e-14
# Stands for an entry that cancelled, where zero would mean that it is not yet listed.
NEARLY_ZERO = 1e-100

# --- Scaling

# Further passes of geometric scaling gain little.
SCALING_PASSES = 4
# In scaling a line, no entry counts as less than this share of the largest, so that one speck cannot skew it.
WIDEST_RANGE = 1e-2
# A matrix whose entries all lie within this factor of 1 is left as it is, which keeps its ones exact pivots.
WELL_SCALED = 5.0
# Scale factors stay far from overflow. The last is the base-2 logarithm of the largest for the costs.
SMALLEST_SCALE = 1e-100
LARGEST_SCALE = 1e100
LARGEST_COST_EXPONENT = 300.0
# If the mean base-2 logarithm of the bounds is below this, the tolerance is too coarse, so all variables are enlarged.
SMALL_BOUND_EXPONENT = -3.0
# A larger bound is withheld at first. Less means more second solves; more lets such a bound drown the other numbers.
LARGEST_BOUND = 1e9
# It is not withheld if the variable's other bound reaches this share of it, since the variable is huge in any case.
HUGE_VARIABLE_SHARE = 1e-3
# When a solution runs into a withheld bound, all bounds up to this multiple of it are admitted.
BOUND_GROWTH = 1000.0

# --- LU factorisation

# A pivot reaches this share of the largest entry in its column. More is stabler, and fills in more.
MARKOWITZ_THRESHOLD = 0.1
# Each sign of inaccuracy multiplies the threshold by this, up to the largest.
THRESHOLD_GROWTH = 2.5
LARGEST_THRESHOLD = 0.9
# A column with no entry above this depends on the others. More repairs bases that could have been used.
SINGULAR_PIVOT = 1e-11
# How many lines with an acceptable pivot are searched. More finds less fill, more slowly.
MARKOWITZ_SEARCH = 4
# A kernel of more rows than DENSE_KERNEL_ROWS is finished as a full matrix from this share of nonzeros on.
DENSE_KERNEL = 0.6
DENSE_KERNEL_ROWS = 8
# A solve gives up after this many repairs of a singular basis.
MOST_REPAIRS = 50

# --- Solves and updates

# The expected share of nonzeros in a result up to which a hyper-sparse solve pays for its bit set.
HYPER_SPARSE = 0.2
# The share from which two solves gain from one pass over the factors.
PAIRED_DENSITY = 0.1
# The weight of the last result in that expectation. More follows a change sooner, and flutters more.
DENSITY_WEIGHT = 0.1
# A vector with more than one nonzero in this many places is cleared whole.
CLEAR_ALL_RATIO = 8
# The most updates between factorisations: a base, one more for so many rows, and a cap. Room for them is allotted.
BASE_UPDATES = 100
ROWS_PER_UPDATE = 8
MOST_UPDATES = 20_000
# How much work the updates may add to the solves, as a share of the work of a fresh start, before one is made.
UPDATE_ALLOWANCE = 1.0

# --- Work: a clock that reads the same on every machine, in units of about one multiply-add

# These weights decide when to refactorise, and how branch and cut shares out its time, so they steer the pivots.
# A factorisation: for each row and entry of the basis, and of its kernel; for each entry of a pivot's row and column;
# for each entry updated, in sparse and in dense elimination; and for each entry of the factors.
BASIS_ROW_WORK = 30.0
BASIS_ENTRY_WORK = 8.0
KERNEL_ROW_WORK = 150.0
PIVOT_ENTRY_WORK = 25.0
SPARSE_UPDATE_WORK = 3.0
DENSE_UPDATE_WORK = 0.5
FACTOR_ENTRY_WORK = 10.0
# A solve: once, and for each nonzero of its result.
SOLVE_WORK = 20.0
RESULT_ENTRY_WORK = 8.0
# The row etas: for each that is gathered; to begin scattering, and for each entry scattered or transposed.
ETA_WORK = 4.0
SCATTER_WORK = 100.0
SCATTER_ENTRY_WORK = 4.0
TRANSPOSED_ENTRY_WORK = 3.0
# A pivot row: for each entry of the matrix that it touches, and for each of its own.
PRODUCT_ENTRY_WORK = 2.0
PIVOT_ROW_ENTRY_WORK = 6.0
# Recomputing the solution after a factorisation: once, for each nonzero, and for each variable.
REBUILD_WORK = 2000.0
REBUILD_ENTRY_WORK = 4.0
REBUILD_VARIABLE_WORK = 15.0
# A call of the engine, for each variable.
CALL_VARIABLE_WORK = 4.0
# The work between two looks at the real clock: well under a millisecond, compiled.
POLL_WORK = 200_000.0
# A solve puts off its looks for this share of the work that it has done, and makes at most this many at once. More
# waits less for the GIL beside a busy thread, and passes a limit by more: at most by some 20 ms.
POLL_BATCH_SHARE = 0.5
LARGEST_POLL_BATCH = 100.0
# A larger iteration limit is as good as none, and adding to this one cannot overflow.
MOST_ITERATIONS = 10**12

# --- The GIL. These decide who runs when, and never a pivot

# The weight of the last solve in the work that the next is expected to take.
USUAL_WORK_WEIGHT = 0.25
# A solve of less work keeps the GIL, since it would be over before another thread had woken up.
LEAST_RELEASED_WORK = 20_000.0
# A wait for the GIL of this many seconds shows a thread that keeps it until it is made to yield.
LONG_WAIT = 0.002
# A solve of this much work releases it even then, since it takes as long as that wait.
ALWAYS_RELEASED_WORK = 5e6

# --- Pivots

# A smaller pivot may be only rounding error, which grows once the factors have had FEW_UPDATES updates.
SMALLEST_PIVOT = 1e-9
SMALLEST_UPDATED_PIVOT = 3e-8
FEW_UPDATES = 10
# With fresh factors and no proof that there is no pivot, one this small is better than giving up.
LAST_RESORT_PIVOT = 1e-13
# A candidate with a smaller pivot waits, with its merit cut to POSTPONED_MERIT, while up to MOST_POSTPONED are tried.
RISKY_PIVOT = 1e-5
POSTPONED_MERIT = 1e-6
MOST_POSTPONED = 5
# The dual ratio test takes a shorter step if the long one ends on a pivot below this share of one that it passes.
STABLE_SHARE = 0.1
# The relative difference allowed between the pivot as found in its row and in its column. Less refactorises more often.
PIVOT_AGREEMENT = 1e-7
# The same for fresh factors, where the only other choice is to reject the pivot.
FRESH_PIVOT_AGREEMENT = 0.01
# A disagreement before this many updates is blamed on the factorisation, and raises its threshold.
EARLY_UPDATES = 5
# A pivot that only removes a row or a column must be this large, since repairing the basis would do instead.
SAFE_PIVOT = 1e-5
# Each such pivot passes over the whole problem. If more are needed, the basis is repaired instead.
MOST_REMOVAL_PIVOTS = 200

# --- Pricing

# Floors on the dual steepest-edge weights, which cancellation could make negative: as updated, and as recomputed.
SMALLEST_DUAL_WEIGHT = 1e-4
SMALLEST_EXACT_WEIGHT = 1e-30
# The like for the primal weights.
SMALLEST_PRIMAL_WEIGHT = 1e-6
# A row whose updated weight proves below this share of the true one is priced again. More wastes more solves.
WEIGHT_ACCEPTANCE = 0.25
# If more than one entry in this many changed, a full scan is quicker than keeping the shortlist.
FULL_SCAN_RATIO = 6
# The shortlist's cutoff is the merit of this rank in a sample. More is steadier, and slower.
SAMPLE_RANK = 8
# The list aims at this length plus the root of the size, and is cut back at this multiple of its aim.
SHORTLIST_LENGTH = 4 * SAMPLE_RANK
SHORTLIST_EXCESS = 3
# Merits between these multiples of the cutoff count as ties with it.
BELOW_TIE = 0.999999
ABOVE_TIE = 1.00001
# A cutoff that admits every infeasibility, and whose product with a weight is still not zero.
NO_CUTOFF = 1e-280

# --- Degeneracy and phase 1

# A step below this share of the tolerance is degenerate.
DEGENERATE_STEP = 0.01
# The degenerate iterations in a row after which either method perturbs, and after which the dual one does so again.
FIRST_STALL = 20
LATER_STALL = 500
# A cost or bound v is perturbed by between 1 and 2 times this many tolerances times 1 + |v|. A long solve gains from a
# bold perturbation, whereas a short one would spend more on undoing it.
BOLD_PERTURBATION = 100.0
GENTLE_PERTURBATION = 5.0
# Repeated perturbations of the costs grow, up to this multiple of the gentle one.
MOST_PERTURBATION_GROWTH = 100.0
# Dual infeasibilities up to this size are shifted away, which saves phase 1 and leaves more for the primal method.
LARGEST_SHIFT = 1e-5
# An entering reduced cost that is wrong by less is set to zero with no shift, which spares restoring the costs.
SMALLEST_SHIFT = 1e-13
# The bounds of a free variable in dual phase 1, where others have 1. More draws it into the basis sooner.
FREE_VARIABLE_BOX = 1000.0

# --- Rounds, in each of which one method cleans up after the other

MOST_ROUNDS = 24
# From these rounds on: the cutoff is ignored; the dual method does not run twice in a row; the factors are distrusted.
NO_CUTOFF_ROUND = 2
ALTERNATING_ROUND = 5
RELAXING_ROUND = 8
# From then on, the tolerances grow by this factor once in so many rounds: a rougher answer, rather than none.
RELAXATION = 3.0
RELAXATION_INTERVAL = 4

# --- The accuracy of an optimum

# The violation aimed at, in the caller's units as well as ours.
TARGET_ACCURACY = 1e-9
# No target is tighter than this, nor than this share of the terms that make up the number.
ACCURACY_FLOOR = 1e-13
ROUNDING = 1e-14
# Residuals are enlarged by this power of two before a solve, which would drop them as negligible.
RESIDUAL_SCALE = 1048576.0
# A residual passes for rounding error in proportion to the solution, but only up to a solution of this size.
LARGEST_ROUNDING_SCALE = 1000.0
# If iterative refinement corrects more than this, the updated factors are replaced and it is repeated.
LARGEST_CORRECTION = 1e-7
# The solves with tighter tolerances, and the iterations that each may take beyond one for each variable.
MOST_POLISHES = 3
POLISH_ITERATIONS = 1000
# Their tolerance, as a share of the target, which leaves room for the rounding error of the next measurement.
POLISH_SHARE = 0.5
# In choosing among their optima a dual error counts this much, since a feasible point matters more.
DUAL_ERROR_WEIGHT = 0.1

# --- Certificates. Looser values accept more proofs, which the caller's check may then refuse

# A sum counts as zero when it is this small beside its terms.
CANCELLED = 1e-10
# An entry counts as zero when it is this small beside the largest of its vector.
NOISE = 1e-12
# A multiplier this small beside the largest is more likely an error than a part of the proof. If the proof fails
# without those, the share falls by a step at a time, down to the faintest.
FAINT = 1e-9
FAINT_STEP = 0.01
FAINTEST = 1e-18
# A proof must hold even if the unbounded variables whose coefficients count as zero are this large, in our units
# or in the caller's.
PROOF_RADIUS = 100.0

# --- The choice of method: read by modules that are not compiled, and so not in the header

# Up to this many rows, with so many nonzeros counting as one more, presolve costs more than it saves.
SMALL_PROBLEM = 150
NONZEROS_PER_ROW = 10
# A basis that knows less than half of the rows and columns is worth less than presolve, from this many on.
LARGE_PROBLEM = 2000
# The dual is taken from this many rows on, and from this many rows for each one that it would have.
DUALIZE_ROWS = 300
DUALIZE_RATIO = 1.8
# With more rows than this to a column, few of them ever bind, and the dual simplex method soon finds those.
SLENDER_RATIO = 100
# The most singleton columns that a row takes into the dual with it. Each costs the dual a copy of that row.
MOST_PIECES = 8
# The forecasts and the interior-point method count in units of about a nanosecond. So many make one of the engine's.
WORK_RATIO = 2.0
# The search for symmetry takes so many of the engine's units for each nonzero.
FOLDING_WORK = 50.0
# The engine's units take longer once the problem has more rows than the caches hold: by this power of the excess.
CACHED_ROWS = 1000
CACHE_POWER = 0.33
# What an iteration takes beyond the work that the engine counts.
ITERATION_WORK = 2000.0
# The time of a solve grows by this factor between two looks at its progress. Less gives noisier forecasts.
LOOK_GROWTH = 1.3
# Reading that time passes over the basis, so the engine's calls grow by this factor between two readings.
GLANCE_GROWTH = 1.15
# The iterations that each infeasibility should take while their number does not fall. More switches sooner.
MOST_ITERATIONS_EACH = 15.0
# However near its end a solve seems, it should go on for this share of its time so far.
LASTING_SHARE = 0.7
# A solve is left alone for this long.
SHORT_SOLVE = 3e7
# It also gets this share of the other method's time, since its first iterations say little.
LEAST_SPENT = 0.05
# And this share of the time of a first ordering, which long columns make dear, in case its forecast is far too high.
SPENT_BEFORE_ORDERING = 0.25
# An analysis may take this share of the forecast. If that is too little, the forecast must first grow by this factor.
ANALYSIS_SHARE = 0.5
ANALYSIS_DELAY = 3.0
# The least time of an interior-point iteration: for each nonzero, for each variable, and once.
INTERIOR_ENTRY_WORK = 12.0
INTERIOR_VARIABLE_WORK = 100.0
INTERIOR_STEP_WORK = 5e5
# A switch is charged this much for loading its modules, which also keeps short solves from gambling on it.
INTERIOR_START_WORK = 1e8
# With crossover, it takes as long as so many iterations times this power of the number of variables.
INTERIOR_ITERATIONS = 17.0
INTERIOR_ITERATIONS_POWER = 0.15
# Neither a race nor the first-order method can share an iteration limit, so they need one beyond this.
AMPLE_ITERATIONS = 10**9
# The room that a row gets as a last resort, as a share of its largest coefficient.
LOOSENING = 1e-9
# The seconds between two lines of progress.
LOG_INTERVAL = 1.0

# --- The point for crossover. Its error is the largest of its relative residuals and its gap

# The error aimed at. Less takes more steps, and leaves fewer variables on the wrong side of the partition.
SHARP_ERROR = 1e-11
# From this error on, the steps end once one does not divide the error by FINAL_GAIN.
FINAL_ERROR = 1e-8
FINAL_GAIN = 2.0
# A method that stalls above this error gives crossover nothing to start from.
ROUGH_ERROR = 1e-3

# --- The first-order method, whose error is the larger of its relative residuals

# It has this many iterations to reach the error aimed at, and fails above the larger one. A rougher pair leaves the
# simplex method more to mend.
FIRST_ORDER_ITERATIONS = 2500
FIRST_ORDER_AIM = 1e-6
FIRST_ORDER_ERROR = 2e-4
# The passes that equilibrate the matrix, and the size from which a side stands for none.
FIRST_ORDER_SCALINGS = 4
HUGE_SIDE = 1e15
# The time of an iteration, for each nonzero, for each variable, and once.
FIRST_ORDER_ENTRY_WORK = 2.5
FIRST_ORDER_VARIABLE_WORK = 7.0
FIRST_ORDER_STEP_WORK = 1e5
# It may fail, and it leaves work behind, so it is tried only if the simplex method and the interior-point method should
# take these multiples of its time.
SIMPLEX_MARGIN = 2.0
INTERIOR_MARGIN = 10.0
# The simplex method has this share of the interior-point method's time to mend a rough pair.
MENDING_SHARE = 0.25
# If one interior-point iteration takes this share of its time, no better ordering is sought before it is tried.
HOPELESS_ITERATION = 0.15
# A restart is considered once in so many iterations. It is due if the step has shrunk to the first share, or to the
# second and grows again, or if the run holds the third share of all iterations.
RESTART_INTERVAL = 40
ENOUGH_DECAY = 0.2
STALLED_DECAY = 0.5
LONGEST_RUN = 0.36
