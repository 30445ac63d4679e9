"""The tolerances and tuning numbers of branch and cut, by component, with what each trades away.

A name that `parameters.pxd` lists is a C value, which only compiled modules can read. The others are Python values,
for the modules that have no header.

*Work* is counted in about one unit per nonzero touched. A `_WORK` beside a `_SHARE` is an allowance: that much, plus
that share of all that the search has spent so far. A comment takes the names below it in their order.
"""

# ---- Sizes

# Growing arrays start at this length and double. More saves a few copies and wastes memory on small problems.
FIRST_CAPACITY = 64
# A slack or a range above this is as good as infinite.
HUGE = 1e30
# Floats hold every integer up to here.
LARGEST_WHOLE = 2.0**52
# Stand for "no limit" where C needs a finite number: in iterations, in nodes, and on the objective's side.
MOST_ITERATIONS = 1e15
MOST_NODES = 2**62
NO_CUTOFF = 1e300

# ---- Integrality and the objective

# A value this near to an integer is whole. Less means more branching on noise, and more means more trickle flows.
INTEGRALITY = 1e-6
# A side or a bound is rounded inwards unless it misses an integer by only this much, plus a share of its size up to a
# cap. Less could cut off a point that the checker accepts.
SIDE_TOLERANCE, SIDE_ROUND_OFF, SIDE_SIZE_CAP = 1e-6, 1e-15, 1e14
# Costs have a common step if they span at most this ratio, and are fractions of the least, with such a denominator and
# such an error, that make at most so many steps. Wider limits find steps too fine to prune by.
STEP_COST_RATIO, STEP_DENOMINATOR, STEP_ROUND_OFF, STEP_MULTIPLE = 1e12, 10**6, 1e-14, 1e9
# The error, in steps, that a bound may have before it is rounded up to the next step: a fixed part and a share. Less
# prunes sooner and risks the optimum. Past the third number the steps are too fine to use.
STEP_MARGIN, STEP_RELATIVE_MARGIN, LARGEST_STEP_MARGIN = 1e-4, 1e-9, 0.1
# The rounding error of an objective value, as a share of it.
OBJECTIVE_ROUND_OFF = 1e-15
# The like for a point's objective, as a share of its terms.
POINT_ROUND_OFF = 4e-16
# A better point must gain this share of the objective, and this much in units of cost. More gives up tiny gains, and
# less searches among ties.
RELATIVE_IMPROVEMENT, ABSOLUTE_IMPROVEMENT = 1e-9, 1e-8
# An incumbent within this share of a bound reaches it. Less asks for more than a relaxation can deliver.
BOUND_ACCURACY = 1e-7
# The share of the objective that the final incumbent may lose by moving to a vertex of the problem without cuts.
POLISH_LOSS = 1e-8

# ---- Relaxation

# Where a row's coefficients differ by more than this factor the engine runs in its careful mode, which is slower.
CAREFUL_SPREAD = 1e7
# Reduced-cost fixing shrinks each reduced cost by the first, and widens the gap by the second as a share of itself and
# the third as a share of the objective. Larger margins fix fewer columns, and smaller ones could fix the wrong ones.
REDUCED_COST_ERROR, FIXING_GAP_MARGIN, FIXING_OBJECTIVE_MARGIN = 1e-7, 1e-6, 1e-10

# ---- Safe bounds

# Numbers that span more than this factor are extreme, and every relaxation is then checked. So is that of a problem of
# so few nonzeros, where the check costs little.
EXTREME_SPREAD, SAFE_NONZEROS = 1e7, 200
# The work for confirming, without presolve and cuts, what a search with them has proved from extreme numbers. A
# point refutes that if it passes the bound by the last number, as a share.
CONFIRMING_WORK, CONFIRMING_SHARE, CONFIRMING_MARGIN = 1e7, 0.05, 1e-6
# Half the distance from 1 to the next float, and the size up to which sums and products of whole floats are exact.
UNIT_ROUND_OFF, EXACT_WHOLE = 2.0**-53, 2.0**53
# A reduced cost below this share of its terms has cancelled, and is not multiplied by a bound further away than this.
# Less of the first leaves more nodes with no bound, and more of the second weakens the bounds.
CANCELLED_COST, FAR_BOUND = 1e-12, 1e3
# That share for the duals of the engine's careful mode, which are refined.
CANCELLED_REFINED_COST = 1e-14
# Where the duals give no bound, those below a share of the largest are dropped: from the first share to the second.
FAINTEST_MULTIPLIER, FAINT_MULTIPLIER, FAINT_MULTIPLIER_STEP = 1e-16, 2e-10, 1e3
# Then the duals shrink by a share, from the first to the second, which the bound loses.
LEAST_SHRINKAGE, MOST_SHRINKAGE, SHRINKAGE_STEP = 1e-12, 2e-8, 1e2
# If a fresh solve gives no bound either, a reduced cost below this share of its terms counts as cancelled. Problems
# within SAFE_NONZEROS fail instead, since rational arithmetic can settle them.
TOLERATED_COST = 1e-9
# The origin moves to values above this. Their rounding error, times a coefficient, nears the tolerances.
LARGE_VALUE = 1e6
# After so many whole points that do not close their nodes, an incumbent that far from the origin is taken to be why.
FAR_LEAVES = 50

# ---- Propagation

# How far a row may be violated before a node is infeasible. It must be no stricter than the checker.
FEASIBILITY = 1e-6
# The rounding error of a slack as a share of its terms, and of a deduced bound as a share of itself.
SLACK_ROUND_OFF, BOUND_ROUND_OFF = 1e-13, 1e-14
# A continuous domain, or a whole one wider than the last number, must shrink by this share, and a continuous one by
# this amount. With less, two rows could take turns shaving it for ever.
LEAST_SHRINK, LEAST_CONTINUOUS_SHRINK, WIDE_DOMAIN = 0.05, 1e-4, 200.0
# Deduced bounds beyond this size do more numerical harm than good.
LARGEST_BOUND = 1e9
# Probing stops at this many stored numbers, which trades cuts for memory.
MOST_IMPLICATIONS = 4_000_000
# An implication that moves a bound further than this would be a big-M row, and is not kept.
LARGEST_IMPLIED_RISE = 1e8

# ---- Conflicts

# The work for learning and for propagating what is learnt, and the share that is added if all failures come from it.
LEARNING_WORK, LEARNING_SHARE, EARNED_LEARNING_SHARE = 1e7, 0.04, 0.5
# Beyond that, the pools are thinned each time that they have cost this much more.
THINNING_WORK = 3e6
# A nogood is kept with up to so many premises plus this share of the columns. Longer ones hardly ever apply again.
NOGOOD_PREMISES, NOGOOD_PREMISES_SHARE = 30, 0.1
# One analysis may take this work, and so much more for each nonzero.
ANALYSIS_WORK, ANALYSIS_WORK_PER_NONZERO = 1e5, 10.0
# Each conflict weighs this much more than the one before. More follows the search sooner, and forgets sooner.
ACTIVITY_GROWTH = 1.02
# Activities are scaled down at this weight, long before they overflow.
LARGEST_ACTIVITY = 1e50
# The pool is crowded at so many nogoods or premises, and then keeps this share. More prune more and slow propagation.
MOST_NOGOODS, MOST_PREMISES, KEPT_NOGOODS = 6000, 300_000, 0.5
# Unless the search is safe, a column counts as at most this large when it multiplies a rounding error.
PROOF_REACH = 1e6
# A proof is kept with up to so many terms plus this share of the columns. Longer ones slow every change of a bound.
PROOF_TERMS, PROOF_TERMS_SHARE = 30, 0.15
# The pool is crowded at so many proofs, and then keeps this share.
MOST_PROOFS, KEPT_PROOFS = 100, 0.5
# The room for learnt sides. Their pool is thinned well before, but only between plunges.
LEARNT_SIDES = 200

# ---- Presolve and restarts

# Columns fixed at zero are sliced out before presolve if they are more than this. For fewer, the copy does not pay.
MANY_FIXED = 1000
# The rounding error of a bound from dual bound strengthening, as a share of the terms of its row.
DUAL_BOUND_ROUND_OFF = 1e-13
# Each restart loses the tree and gains a smaller problem. One follows when this share of the integers is fixed, at the
# root or in the tree, and probes with this share of the first presolve's work.
MOST_RESTARTS, ROOT_RESTART, TREE_RESTART, RESTART_PROBING = 6, 0.15, 0.4, 0.3
# A tree is too good to lose once it has closed this share of the gap, or cost this work plus so many times the root's.
RESTART_CLOSED, RESTART_WORK, RESTART_ROOTS = 0.6, 2e9, 10
# Once, after so many nodes and this work plus so many times the root's, a tree that has closed less of the gap than
# the last number is given up for a restart with the pseudocosts that it has learnt.
SLOW_TREE_NODES, SLOW_TREE_WORK, SLOW_TREE_ROOTS, SLOW_TREE_CLOSED = 500, 5e8, 3, 0.4
# If an integer's range is wider than this, the equations are first tested for a whole solution, in up to 10 ms.
WIDE_RANGE = 1e3
# Keeps a ratio finite where a gap, or the rise of the objective, is zero.
LEAST_GAP = 1e-12

# ---- Tree

# The tree hands back control after this much work. Less gives the log and the heuristics more turns, at some overhead.
SLICE = 2e7
# A plunge keeps the basis warm and finds points, but visits nodes that best-first search would not. After its first
# steps it goes on while a node's bound is within this share of the gap.
PLUNGE_FREE_STEPS, PLUNGE_SHARE = 3, 0.5
# It ends after so many backtracks, with and without an incumbent.
PLUNGE_BACKTRACKS, PLUNGE_BLIND_BACKTRACKS = 50, 4
# A plunge that has paused goes on with so many of its nodes. Each costs a pass over the heap.
RESUMED_NODES = 8
# Where an integer's range is wider than the first, it also ends after so many steps and so many more for each integer.
ENDLESS_RANGE, PLUNGE_STEPS, PLUNGE_STEPS_PER_INTEGER = 1e4, 20, 2
# The up child comes first if the fractional part plus the rise since the root reaches this. Up tends to fix more.
UP_FIRST = 0.3
# Among nodes of equal estimate, the deeper one wins by this much a level.
DEPTH_TIE_BREAK = 1e-9
# A node is solved again after new bounds at most so often, and past the second number it is branched on regardless.
NODE_RESOLVES, NODE_STRONG_FIXINGS = 20, 15
# A node passes on at most this many reduced-cost fixings, which bounds its memory. Its children find the rest again.
KEPT_FIXINGS = 32
# Nodes beyond this many bytes of bases start from whatever basis is at hand, and take more iterations.
BASIS_MEMORY = 2**28
# The mean rise from parent to child follows about this many recent nodes. More is steadier and slower to adapt.
RISE_MEMORY = 500
# A repair of a trickle flow costs as much as many nodes, so after the first few only one in so many is repaired.
FIRST_REPAIRS, REPAIR_INTERVAL = 10, 50
# A repair that raises the bound by this share shows a trickle flow, even where the point looks exactly whole.
REPAIR_RISE = 1e-6
# Floats above this have too few fractions to branch between.
LARGEST_BRANCHING_VALUE = 1e15
# So many nodes that can be neither solved nor split mean that the numbers cannot be trusted. More delays the retry.
MOST_UNRESOLVED = 50

# ---- Dense search

# The dense search starts after so many nodes, which give it pseudocosts, and gets this work at a time. It may take this
# multiple of the work of the tree's own nodes, which raise the bound and feed the heuristics.
DENSE_START, DENSE_WORK, DENSE_MULTIPLE = 300, 2e7, 8.0
# The most branchings on one path, and the most entries of all tableaux together.
LONGEST_DENSE_PATH, DENSE_MEMORY = 500, 2**23
# The numbers are checked at every so many branchings of a path.
DRIFT_INTERVAL = 8
# Stands for a reduced cost of zero where one divides by it.
TINY_COST = 1e-100
# A child's expected gain is its pseudocost's, plus these shares of its penalty and of the room below the cutoff.
PENALTY_WEIGHT, ROOM_WEIGHT = 0.2, 0.2
# What a node is charged besides its pivots.
DENSE_NODE_CHARGE = 300.0
# Problems whose rows span a larger ratio stay with the engine, which scales them and refactorises.
DENSE_SPREAD = 1e5
# A dense node lacks propagation and learning, so it must promise to be this many times cheaper than one of the tree's.
# Until that is measured, it is taken to cost this much for each entry of the first tableau, as if for so many entries.
DENSE_ADVANTAGE, FIRST_ENTRY_WORK, FIRST_ENTRIES = 2.5, 0.3, 1e7
# No tableau has more entries than this, and after one that is too large the search waits for this multiple of the
# work of finding that out.
LARGEST_TABLEAU, DENSE_BACKOFF = 2e5, 100.0
# The last so many iterations before their limit are left to the engine, which stops on the dot.
SPARED_ITERATIONS = 1e5
# As shares of the largest cost: a reduced cost that counts as zero, and the most by which a first one may be negative.
TIED_COST, WRONG_COST = 1e-11, 1e-8
# The least pivot on the way to the engine's basis.
LOADING_PIVOT = 1e-7
# A tableau has drifted if a row or the objective misses its value by this share of its terms.
TABLEAU_DRIFT = 1e-9
# An entry below the first is rounding error, and a pivot below the second ends the dense search.
TABLEAU_ZERO, TABLEAU_PIVOT = 1e-12, 1e-6
# A node gets this many iterations and one for each row. Nothing else guards against cycling.
TABLEAU_ITERATIONS = 50
# What one pivot is charged besides its entries, and the charge for an entry that is updated and one that is copied.
PIVOT_CHARGE, UPDATE_CHARGE, COPY_CHARGE = 100.0, 0.4, 0.15

# ---- Branching

# The observations after which a pseudocost is trusted. More gives smaller trees and dearer nodes.
RELIABLE = 3.0
# A branching that moves its column less than this says nothing about the gain per unit.
LEAST_BRANCHING_DISTANCE = 1e-4
# Floors on the mean gain and on each child's gain as a share of it, so that a zero does not hide the other child.
LEAST_MEAN_GAIN, LEAST_GAIN = 1e-9, 1e-5
# The weights of cutoffs and inferences in the score, and of the seed's noise. All are small, so as only to break ties.
FAILURE_WEIGHT, INFERENCE_WEIGHT, SCORE_NOISE = 1e-4, 1e-4, 1e-6
# The weight of recent conflicts in the score. It decides where the gains are a tenth of the mean or less.
CONFLICT_WEIGHT = 1e-2
# Strong branching tries at most so many columns, and ends after so many in a row fail to beat the best. More gives
# better choices for more iterations.
STRONG_CANDIDATES, LOOKAHEAD = 100, 6
# A column that raises the objective by less than this share counts as so many of those failures.
STRONG_LEAST_RISE, STRONG_STALL_PENALTY = 1e-7, 3
# Strong branching may spend a share of the nodes' iterations, beyond an allowance that grows by the root's iterations
# up to a cap. A sub-MIP has the last number as its allowance.
STRONG_SHARE, STRONG_ALLOWANCE, STRONG_ROOT_CAP, STRONG_SUB_MIP_ALLOWANCE = 0.5, 8000.0, 5e4, 1000.0
# One trial gets this multiple of a node's mean iterations, within two limits, and the last number at the root.
TRIAL_MULTIPLE, TRIAL_FEWEST, TRIAL_MOST, TRIAL_AT_ROOT = 1.3, 20.0, 500.0, 100.0

# ---- Discrete structure and lazy rows

# Only bounds within this size go into big-M rows and bound inequalities. Beyond it those would be weak, and a binary
# within INTEGRALITY of zero would let a whole unit through.
LARGEST_BIG_M = 1e6
# The work for finding bounds that both values of an indicator's binary imply. Less may leave a relaxation unbounded.
DISJUNCTIVE_WORK = 2e8
# The steps for merging pairs into cliques, about a second's worth. The pairs that are left then stay as they are.
CLIQUE_COVER_WORK = 10_000_000
# A relaxed point that misses the bounds of a choice by no more than this has made it. It must be below INTEGRALITY.
CHOICE_TOLERANCE = 1e-7
# One that misses them by more is at least this fractional, which keeps a pseudocost's distance away from zero.
LEAST_CHOICE_SHARE = 0.01
# The rounding error of a presolved bound as a share of its size, and of an entry of a ray as a share of the largest.
CHOICE_ROUND_OFF, RAY_ROUND_OFF = 1e-9, 1e-11
# A lazy row joins the relaxation once it is violated by this much. Less adds rows that the engine takes to be met.
LAZY_VIOLATION = 1e-6
# The stored bases grow by room for so many lazy rows at a time, at two bits each.
SPARE_ROWS = 256

# ---- Components

# The work for the easy components, which delays the first point of the whole, and for a hard one's first turn. Each
# turn starts afresh, and is longer by the second number.
COMPONENT_WORK, COMPONENT_GROWTH = 4e8, 6.0
# The share of the gap that the components may leave open between them, which allows for an incumbent that moves.
COMPONENT_GAP = 0.5
# Small components are searched together, about so many integers at a time, since each search has a fixed cost.
# Beyond the second number of parts they are larger, and their own searches split them again.
BATCH_INTEGERS, MOST_PARTS = 12, 50
# A part of up to so many integers first gets this work without cuts and heuristics, which cost more than its tree.
PLAIN_INTEGERS, PLAIN_WORK = 30, 2e7

# ---- Symmetry

# The work for finding symmetries, during which the clock is not looked at. It waits until the search has cost the
# second number times the colouring of the graph.
SYMMETRY_WORK, SYMMETRY_DELAY = 3e8, 20.0
# A column is given up after so many images that prove false.
SYMMETRY_FAILURES = 5
# The images of a column in the stock of permutations, and the work to form them. More prune more and slow each node.
IMAGES_PER_COLUMN, STOCK_WORK = 128, 1e7
# A node compares its branchings with their images in at most so many passes.
SYMMETRY_PASSES = 3
# The work for seeking orbits at nodes, with its share of the tree's. Like nodes may fail so often for each success.
ORBIT_WORK, ORBIT_SHARE, ORBIT_PATIENCE = 2e7, 0.5, 10.0
# A group that moves more than this share of the integers is worth more than merged cliques, or cuts at a restart.
LARGE_GROUP = 0.5
# The folded problem is searched if it has at most this share of the integers, or of the rows and columns.
LARGEST_SHRUNK = 0.75
# The work for that search while its points do not lift. After a failure it may grow by the last factor.
SHRINKING_WORK, SHRINKING_WORK_PER_NONZERO, SHRINKING_GRACE = 4e8, 1e4, 1.5
# The work and the nodes for one lift, and the share of the search's work beyond which points wait to be lifted.
LIFTING_WORK, LIFTING_NODES, LIFTING_SHARE = 2e8, 200, 0.3
# After a run of successes, so many failures in a row put the search back on its budget.
LIFTING_CREDIT = 3

# ---- Cuts: rounds

# More rounds raise the root's bound and delay the tree.
CUT_ROUNDS, SUB_MIP_CUT_ROUNDS = 100, 3
# The work for all rounds, less a multiple of what cuts cost before a restart, but no less than the last number.
CUT_WORK, CUT_SHARE, CUT_REPAYMENT, LEAST_CUT_WORK = 1.2e8, 0.5, 1.5, 2e7
# The gap counts as at most this share of the bound. Rounds that close this share of it may overdraw so many times.
CUT_GAP_CAP, CUT_PAYING, CUT_OVERDRAFT = 0.1, 0.04, 10
# Cuts have stalled when so many rounds gain less than this share of what all have gained, or only rounding error.
STALL_ROUNDS, STALL_SHARE, STALL_ROUND_OFF = 3, 0.01, 1e-9
# Up to this work that takes so many rounds instead, since a degenerate relaxation may rise only after several.
CHEAP_CUT_WORK, CHEAP_STALL_ROUNDS = 4e7, 7
# The work of one family in one round, with a cap on the part that grows, and the multiples of it that some get.
FAMILY_WORK, FAMILY_WORK_PER_NONZERO, FAMILY_WORK_CAP = 2e6, 100.0, 1e7
ROUNDING_WORK_MULTIPLE, PATH_WORK_MULTIPLE, CUT_SET_WORK_MULTIPLE = 6, 2, 2
# A family that fails rests for at most so many rounds. More saves work, and notices later that it has cuts again.
LONGEST_REST = 8
# Each round first probes the binaries that are further than this from an integer.
PROBED_FRACTIONALITY = 1e-6
# A round adds at most this many cuts plus half the rows, up to a cap, and at most this many nonzeros plus so many for
# each column. More raise the bound in fewer rounds and slow each solve.
CUTS_PER_ROUND, MOST_CUTS_PER_ROUND = 100, 1000
ROUND_NONZEROS, ROUND_NONZEROS_PER_COLUMN = 20000, 4
# No two cuts of a round have a larger cosine between them. More admits cuts that repeat each other.
PARALLELISM = 0.4
# Slack cuts leave every so many rounds. Sooner keeps the relaxation small, and loses cuts that would bind again.
SLACK_CUT_ROUNDS = 3

# ---- Cuts: the pool

# The least distance by which a cut must pass the relaxed point, and a further share of its limit. Less admits noise.
LEAST_EFFICACY, RELATIVE_EFFICACY = 1e-5, 1e-9
# The largest ratio between two coefficients of a cut, and between its limit and its largest. More admits cuts that
# the engine cannot hold accurately.
DYNAMISM, LARGEST_LIMIT_RATIO = 1e7, 1e10
# A term whose whole range is this share of the largest coefficient is replaced by its bound, which weakens the cut.
NEGLIGIBLE_TERM = 1e-6
# A cut has at most this many entries, and one more for every so many columns. Longer ones fill the factors.
LONGEST_CUT, COLUMNS_PER_CUT_ENTRY = 200, 4
# A sum below this share of its last term has cancelled. A stored limit is relaxed by the same share.
CUT_CANCELLATION = 1e-13
# The rounding error of a limit, as a share of the terms that went into it, and outright where all terms are small.
CUT_ROUND_OFF, SMALL_CUT_MARGIN = 1e-14, 1e-9
# Coefficients are tightened only if the cut can be violated by this share of its terms, which is above their error.
LEAST_TIGHTENING_EXCESS = 1e-7
# Two cuts are taken for parallel if their signatures agree to one part in this. Coarser would drop distinct cuts.
SIGNATURE_RESOLUTION = 1e10
# A cut that has gone unviolated for this many rounds is no longer looked at, which saves time and may miss it.
OLDEST = 8
# Such cuts are freed once the pool has doubled and grown by this many more.
POOL_CUTS = 5000
# A cut on whole columns is scaled to integers if its least coefficient becomes at most the first number, its largest
# at most the second, and none is further from whole than the third. Wider limits give rows with little to round.
WHOLE_MULTIPLES, LARGEST_WHOLE_COEFFICIENT, WHOLE_COEFFICIENT_ERROR = 6, 1000.0, 1e-9
# Its limit is rounded down only after this is added, far above any error, since a slip would cost a whole unit.
WHOLE_LIMIT_MARGIN = 0.01
# A score counts this share of the squared norm even for columns on their bounds, and this many entries beyond a cut's
# own. More of the first tends to plain efficacy, and more of the second favours short cuts less.
SCORE_NORM_SHARE, SCORE_LENGTH = 1e-3, 10.0

# ---- Cuts: the families. The numbers from here to the violations change which cuts are found, not their validity.

# A value further than this from its bound is off it, and two distances nearer to each other than the second are equal.
OFF_BOUND, EQUAL_DISTANCE = 1e-6, 1e-7
# Caps the distance of a free column from its bounds, so that distances can be compared.
FARTHEST = 1e20
# Mixed-integer rounding sums at most so many rows, tries so many divisors and halves the best so often, and complements
# so many terms whose span is below the last number. More finds stronger cuts for more work.
AGGREGATED_ROWS, MOST_DIVISORS, DIVISOR_HALVINGS, MOST_COMPLEMENTS, COMPLEMENT_SPAN = 8, 8, 3, 20, 1e4
# A divisor is at least this large, and differs from the others by this share.
LEAST_DIVISOR = 1e-6
# A row joins the sum with a multiplier within these limits, and with a slack up to this share of the column's distance.
LEAST_MULTIPLIER, LARGEST_MULTIPLIER, AGGREGATION_SLACK = 1e-6, 1e6, 0.5
# Among such rows, each entry and being an inequality count as this much slack, so short equations win.
ENTRY_PENALTY, INEQUALITY_PENALTY = 1e-6, 1e-3
# A rounding needs this efficacy, must beat the best by this share, and has at least this squared norm.
ROUNDING_EFFICACY, ROUNDING_GAIN, LEAST_SQUARE = 1e-6, 1e-9, 1e-12
# Gomory cuts come from so many rows, whose values are this far from whole. Nearer ones give huge coefficients.
GOMORY_ROWS, GOMORY_AWAY = 100, 0.005
# Rows are ranked as if they had this many more multipliers, and multipliers below the second number are left out.
GOMORY_LENGTH, GOMORY_LEAST_MULTIPLIER = 10.0, 1e-12
# The largest total of coefficients that the lifting table follows. More lifts further, in time that grows with it.
LIFTING_TABLE = 400
# Among equal values, the heavier item joins a cover first by this weight.
COVER_TIE_BREAK = 1e-9
# A path has at most so many equations and terms, and multipliers within these limits. More costs work and accuracy.
LONGEST_PATH, PATH_TERMS, PATH_LEAST_MULTIPLIER, PATH_LARGEST_MULTIPLIER = 40, 1000, 1e-4, 1e4
# A path goes on through a switched inflow only if that is far the largest: it counts as this share of itself.
SWITCHED_INFLOW_WEIGHT = 1e-3
# Cliques grow among this many literals, in time and memory that go with its square, and must outweigh the second.
CLIQUE_VERTICES, CLIQUE_WEIGHT = 1500, 1.02
# The search around one literal backtracks only in its first so many steps, and takes at most so many literals.
CLIQUE_STEPS, LARGEST_CLIQUE = 40, 40
# A sum of rows modulo 2 has at most so many odd variables, whose distances must add up to less than the second number.
# More of either gives more zero-half cuts, and longer or weaker ones.
LONGEST_PARITY, PARITY_DISTANCE = 300, 0.95
# A node that can get this share of its demand has no dicut that is worth adding.
DICUT_FLOW = 0.99
# A round grows sets of nodes from so many seeds, up to this size. Each set costs a pass over the network.
CUT_SET_SEEDS, LARGEST_CUT_SET = 50, 12
# The violations below which a family does not trouble the pool. Less finds more cuts, and weaker ones.
ROUNDING_VIOLATION, COVER_VIOLATION, PATH_VIOLATION, IMPLIED_BOUND_VIOLATION = 1e-4, 1e-3, 1e-3, 1e-4

# ---- Cuts: validity. Loosening one of these finds more cuts, and risks one that removes a feasible point.

# A sum of rows has cancelled below this share of its last term, and is unusable if its limit has terms of this size.
ROW_CANCELLATION, LARGEST_MAGNITUDE = 1e-12, 1e15
# Nearer to an integer than this, or from terms of so many divisors, the fractional part of a limit is not trusted.
AWAY, LARGEST_DIVIDED_MAGNITUDE = 0.001, 1e7
# A coefficient this far below an integer is that integer, and a Gomory term this small on an unbounded column is zero.
COEFFICIENT_ROUND_OFF = 1e-11
# A big M lets a column be that much larger, so the error above shrinks until its product with the spread is only this.
SPREAD_ROUND_OFF = 1e-7
# The error of a coefficient, as a share of the terms that were summed into it. The limit makes room for what that can
# add within the column's bounds, unless it is less than the second number. Bounds beyond the third count as absent.
TERM_ROUND_OFF, HARMLESS_ERROR, LARGEST_REACH = 5e-16, 1e-10, 1e13
# The error allowed in a knapsack's limit, outright and as a share of its terms. A cover must overfill it by so many
# times that, and by this share of its heaviest item if it is lifted all at once.
COVER_TOLERANCE, COVER_RELATIVE_TOLERANCE, COVER_MARGIN, COVER_LEAST_EXCESS = 1e-6, 1e-9, 10.0, 1e-5
# A variable bound is a switch if it closes its column to within this.
SWITCH_TOLERANCE = 1e-12

# ---- Cuts: in the tree

# Their share of the nodes' work at first, at least and at most. More shrinks the tree, and slows each of its nodes.
NODE_CUT_SHARE, LEAST_NODE_CUT_SHARE, LARGEST_NODE_CUT_SHARE = 0.1, 0.005, 0.15
# A round succeeds if it raises its node's objective by this share of what a branching does.
NODE_CUT_GAIN = 0.5
# It adds at most so many cuts, and a family gets this share of its work at the root.
CUTS_PER_NODE, NODE_FAMILY_SHARE = 10, 0.3
# A cut leaves if a smaller share of the bases since its arrival has rested on it, not counting the first so many.
IDLE_NODE_CUT, NODE_CUT_GRACE = 0.1, 50

# ---- Cuts: purging

# Cuts are purged after so many nodes, then at each such multiple, if more than so many nodes are open. Sooner spares
# more nodes the useless cuts, on less evidence.
FIRST_PURGE, PURGE_GROWTH, PURGE_OPEN_NODES = 150, 10, 10
# The open nodes that are solved with and without the cuts. More measure the loss better and cost more.
PURGE_SAMPLE = 12
# A cut on which a smaller share of the bases has rested is idle, and leaves untested.
IDLE_CUT = 0.03
# A cut is long beyond this many entries plus this share of the columns. Restarts and sub-MIPs leave those behind.
LONG_CUT, LONG_CUT_SHARE = 20, 0.03
# What a row, a column, a cut and a cut's entry add to the cost of a node, where an entry of the problem adds 1.
ROW_COST, COLUMN_COST, CUT_COST, CUT_ENTRY_COST = 10, 3, 30, 3

# ---- Heuristics. More work for any of them finds points sooner, and delays the proof where they find none.

# The heuristics that take turns get, for each unit of the proof's work, this many times the root of the relative gap,
# up to the second number, and the third while there is no incumbent. Before the root is solved the gap counts as this.
GAP_SHARE, WIDE_GAP_SHARE, BLIND_SHARE, UNKNOWN_GAP = 4.0, 2.0, 2.0, 0.1
# They get half of that at this age of the search, which spares easy problems, and after this work without a gain.
MATURE_WORK, BARREN_WORK = 2e9, 6e8
# If the later half of the proof's work has raised the bound by this share of the gap now left, they get this factor.
CLOSING_RISE, CLOSING_FACTOR = 0.4, 0.25
# A gain, as a share of the gap, earns so many times that share of the work so far, while less than the second number is
# unspent. A gain of the third number makes up for all the failures before it.
BONUS, LARGEST_BONUS, FULL_GAIN = 3.0, 0.25, 0.03
# With all bonuses they get at most this multiple of the proof's work, and the second until the root is solved.
MOST_HEURISTIC_SHARE, MOST_SHARE_BEFORE_ROOT = 3.0, 0.7
# A turn counts for at least this work, so that a heuristic that gives up at once is not asked again and again.
LEAST_TURN_WORK = 5e6
# While the relative gap is wider than this, RENS takes turns beside RINS, which a poor incumbent misleads.
ROUNDING_GAP = 0.005
# A turn counts this much less at each later turn of its heuristic. One that gains nothing keeps this weight beside the
# best one's 1, and gains at less than this rate are as good as none.
ARM_MEMORY, LEAST_ARM_WEIGHT, LEAST_GAIN_RATE = 0.7, 0.12, 1e-12
# The share of the work that dives start with, its limits, and the share while there is no incumbent.
DIVE_SHARE, LEAST_SHARE, LARGEST_SHARE, URGENT_SHARE = 0.1, 0.02, 0.2, 0.2
# A success and a failure multiply the share by these.
SUCCESS_FACTOR, FAILURE_FACTOR = 1.5, 0.8
# The work at the root for dives or the pump, and for RINS, each plus this share.
ROOT_HEURISTIC_WORK, ROOT_RINS_WORK, ROOT_HEURISTIC_SHARE = 2e7, 5e7, 0.3
# The dives after the first root's cuts, and the share of their growing work that they keep if there is an incumbent.
ROOT_DIVES, GUIDED_ROOT_DIVE = 3, 0.5
# Rounding with propagation gives up after so many columns fail, and solves for at most so many iterations plus one for
# each column.
ROUNDING_FAILURES, ROUNDING_ITERATIONS = 10, 1000
# One dive's work, and the multiple of it while there is no incumbent.
DIVE_WORK, DIVE_WORK_SHARE, DIVE_BLIND_MULTIPLE = 1e7, 0.5, 3.0
# A dive takes at most so many steps plus two for each integer, of so many iterations each.
DIVE_STEPS, DIVE_ITERATIONS = 100, 2000
# The backtracks of a dive, with and without an incumbent.
DIVE_BACKTRACKS, DIVE_BLIND_BACKTRACKS = 5, 50
# A step rounds one more column for each so many that are fractional. Fewer is faster and rasher.
DIVE_BATCH = 40
# It rounds at least this many times its share of them among the steps that the work still allows. After a failure it
# rounds at most that number divided by the second.
DIVE_HASTE, DIVE_CAUTION = 4.0, 4.0
# Pseudocost diving rounds down below the first fraction and up above the second, whatever the pseudocosts say.
DIVE_DOWN, DIVE_UP = 0.3, 0.7
# Floors that keep a zero cost or gain from hiding the rest of a penalty, and the share of noise that breaks its ties.
DIVE_LEAST_COST, DIVE_LEAST_GAIN, DIVE_NOISE = 1e-6, 1e-9, 1e-3
# The factor by which the true objective fades in each round of the pump. Slower finds better points, later.
PUMP_FADE = 0.7
# One round's iterations, and more for each row.
PUMP_ITERATIONS, PUMP_ITERATIONS_PER_ROW = 1000, 1
# The noise in every rounding, and the range of the number of columns that are flipped out of a cycle.
PUMP_NOISE, PUMP_FLIPS = 0.1, (5, 20)
# A value within the first of its lower bound is rounded last. A point whose fractions sum to less than the second is
# near enough to solve for the continuous columns of its rounding.
PUMP_AT_BOUND, PUMP_NEAR = 1e-6, 2.0
# A repair frees this share of the integers for each unit of width, and starts afresh after so many failures.
REPAIR_UNIT, REPAIR_FAILURES = 0.06, 6
# A row counts as broken beyond this excess, and a repair must mend this much of one.
REPAIR_TOLERANCE, LEAST_REPAIR = 1e-6, 0.05
# RENS runs before the cuts too if there are more integers than this plus so many for each row.
WIDE_INTEGERS, WIDE_INTEGERS_PER_ROW = 1000, 10
# The nodes and the work of one sub-MIP.
SUB_MIP_NODES, SUB_MIP_WORK, SUB_MIP_WORK_PER_NONZERO, SUB_MIP_WORK_SHARE = 1000, 2.5e7, 600, 0.08
# One that needs less than this share of its work is easy. Where the relaxation needs more than all, the work grows so.
EASY_SUB_MIP, PATIENCE_GROWTH = 0.6, 1.5
# A neighbourhood with a smaller share of the open integers fixed is about as hard as the whole problem. It is dropped
# if propagation lets only the second share of those be fixed.
LEAST_FIXED, LEAST_FIXED_REACHED = 0.35, 0.8
# The columns freed for each that differs: at first, at least, at most, and the most from which the number shrinks.
FIRST_WIDTH, LEAST_WIDTH, LARGEST_WIDTH, SHRINKING_WIDTH = 1.5, 0.2, 100.0, 20.0
# The factor by which that number adapts. More finds the right size sooner, and overshoots it.
WIDTH_GROWTH = 1.5
# Values this near agree. At least so many columns count as differing, or this share of them up to a cap.
AGREEMENT, FEWEST_DIFFERING, DIFFERING_SHARE, DIFFERING_CAP = 1e-5, 5, 0.03, 300
# The order of fixing is scaled by noise between this and 1, which reaches zero reduced costs through the second.
NEIGHBOURHOOD_NOISE, LEAST_REDUCED_COST = 0.3, 1e-9
# Up to this much work only RENS and RINS improve an incumbent, since they serve easy problems best.
LONG_SEARCH_WORK = 4e8
# The other kinds free this share of the open integers for each unit of width, around at most so many columns, or in
# at most so many stretches. Of the rules for those centres, the one that reads a relaxed point counts so many times.
NEIGHBOURHOOD_UNIT, MOST_CENTRES, MOST_STRETCHES, RELAXED_CENTRES = 0.06, 16, 4, 2
# They pay by many short searches, so their work grows by a smaller share than that of RINS.
SMALL_SUB_MIP_WORK_SHARE = 0.01
# A neighbourhood leaves all further columns free once propagation has refuted so many.
REFUTED_FIXINGS = 100
# The steps of the walk that finds closely linked columns. More reach further, and blur the links.
WALK_STEPS = 4
# The nodes and the work for completing a partial start.
START_NODES, START_WORK, START_WORK_PER_NONZERO = 500, 5e8, 1e4

# ---- Local search

# It runs before presolve on more nonzeros than this, where presolve alone can take a second.
LONG_PRESOLVE_NONZEROS = 100_000
# Before the root it gets this share of rows times nonzeros, a guess at the root's work, up to the second number. Less
# than the third is not worth starting for, which spares easy problems.
FIRST_LOCAL_SHARE, FIRST_LOCAL_WORK, LEAST_LOCAL_WORK = 0.5, 6e7, 1e7
# Otherwise it waits for this much work. A turn gets this much more for each nonzero.
LOCAL_DELAY, LOCAL_WORK_PER_NONZERO = 1.5e8, 300
# The jumps from one start get this work for each nonzero and column, times the factor for each round of the rules.
# Short attempts try every rule soon, and long ones let the weights learn.
ATTEMPT_WORK, ATTEMPT_GROWTH = 400, 2.0
# The work, for each nonzero and column, after which a search that has found a point stops looking for a better one.
JUMP_PATIENCE = 400
# No column starts at a bound beyond this, which mostly stands for none.
FAR_START = 1e6
# A dive takes back so many choices. More mends deeper mistakes, and delays the repair where it cannot.
FIXING_BACKTRACKS = 100
# The noise on a relaxed point before it is rounded, so that attempts differ.
FIXING_NOISE = 0.3
# A move is the best of so many that gain. More is greedier and slower.
JUMP_SAMPLE = 20
# A side holds up to this excess, which is well within the checker's tolerance.
JUMP_FEASIBILITY = 1e-8
# A move must gain this share of a weight's increment, and a point this share of the objective. Less chases rounding
# error.
LEAST_JUMP_GAIN, JUMP_IMPROVEMENT = 1e-6, 1e-6
# A bound beyond the first is not aimed for. No value passes the second, where sums keep too few decimals.
FAR_JUMP, LARGEST_JUMP = 1e6, 1e9
# The weight of a typical cost at the start, where a side's is 1, and the factors by which it grows at an infeasible
# point and at a feasible one. More of any gives cheaper points, and fewer feasible ones.
FIRST_OBJECTIVE_WEIGHT, OBJECTIVE_GROWTH, FEASIBLE_GROWTH = 0.01, 1.03, 1.3
# A side's weight rises by at least this share of that weight. More repairs sooner, and at a higher cost.
WEIGHT_STEP = 0.05
# A smaller excess, in mean coefficients, raises a weight further, down to this. Less makes such sides rigid.
SLIGHTEST_EXCESS = 0.01
# Past this increment all weights are scaled down, before rounding error builds up in the gains.
LARGEST_INCREMENT = 1e3
# The increment grows so at each local minimum, so that old weights fade. Faster forgets what is hard to satisfy.
INCREMENT_GROWTH = 1.0005

# ---- Annealing

# A run first takes a share in this range of the chains uphill. Its work grows by the factor after each failure, up to
# this share of the search's.
FIRST_ACCEPTANCE, ANNEALING_GROWTH, ANNEALING_SHARE = (0.02, 0.25), 3.0, 0.05
# That share at the end of a run, and how fast the temperature follows it. Faster is noisier.
LAST_ACCEPTANCE, TEMPERATURE_STEP = 0.001, 0.02
# A chain is given up after so many repairs that had a choice, and so many moves in all. Longer ones seldom close.
CHAIN_CHOICES, CHAIN_MOVES = 6, 200
# A repair is the best of so many columns, and so many of a relieved side's columns are tried for a cheaper value.
REPAIR_SAMPLE, LIFT_SAMPLE = 12, 12
# A side holds up to the first excess, and at the start up to the second, which a relaxation's point may have.
CHAIN_TOLERANCE, START_TOLERANCE = 1e-8, 1e-4
# A chain counts a broken side as a typical cost, doubled fewer than so many times. More makes for longer chains.
PENALTY_DOUBLINGS = 6
# Every other chain draws up to so many columns in search of a raised one, since most are not.
RAISED_DRAWS = 30

# ---- The search by conflicts

# The conflicts between restarts are this many times a term of Luby's sequence. Each restart fixes every column anew.
RESTART_CONFLICTS = 60
# A better point must gain this share of the gap that is asked for, and at least the second share of the objective.
DEMANDED_GAP, LEAST_DEMAND = 0.99, 2e-5
# Without an incumbent, it starts near a new point after so many turns.
TURNS_PER_START = 4
# An integer wider than this, such as a time, mostly follows from the binaries, and is left to the relaxation.
WIDEST_DECIDED = 16.0
# That relaxation looks at the work that is left after so many iterations.
LEAF_ITERATIONS = 300
# With at most so many costs it may give the proof, and gets up to this share of the work for that. Nogoods cannot count
# a longer sum.
FEW_COSTS, CONFLICT_PROOF_SHARE = 120, 0.35
# The share falls with this power of the median length of so many recent nogoods, beyond the last number.
PROMISE_POWER, RECENT_NOGOODS, SHORT_NOGOOD = 3, 200, 20.0

# ---- What each step is charged. A charge that is too low lets its step take more than its share of the time.

# The work between two looks at the clock. More saves time and overruns a limit further.
POLL_WORK = 1e5
# What the engine and presolve do between two of their own looks, by which a limit on work reaches into them.
ENGINE_POLL_CHARGE, PRESOLVE_POLL_CHARGE = 2e5, 1e6
PRESOLVE_CHARGE, PRESOLVE_CHARGE_PER_NONZERO = 2e6, 200
ENGINE_CHARGE, ENGINE_CHARGE_PER_NONZERO = 1e5, 40
SOLVE_CHARGE, SOLVE_CHARGE_PER_COLUMN = 2000.0, 4.0
CHECK_CHARGE, CHECK_CHARGE_PER_NONZERO = 1e5, 4
PUMP_CHARGE, PUMP_CHARGE_PER_COLUMN = 1e5, 100
SUB_MIP_CHARGE, SUB_MIP_CHARGE_PER_COLUMN = 2e6, 30
TURN_CHARGE, NEIGHBOURHOOD_CHARGE, ROOT_POLL_CHARGE = 1e5, 5e5, 2e5
COLOURING_CHARGE, COLOURING_CHARGE_PER_NONZERO = 1e5, 20
REFINEMENT_CHARGE, STOCK_STEP_CHARGE = 5.0, 1e4
CUT_ROUND_CHARGE, LAZY_CHARGE = 1e6, 2e4
LOCAL_SETUP_CHARGE, LOCAL_SETUP_CHARGE_PER_NONZERO, ATTEMPT_CHARGE = 2e6, 100, 3e5
# For drawing a column at random, which misses the cache.
DRAW_CHARGE = 20
# For a chain and each of its entries, for a decision or its undoing, and for propagation that learns.
CHAIN_CHARGE, CHAIN_ENTRY_CHARGE, DECISION_CHARGE, PROPAGATION_CHARGE = 40.0, 5.0, 30.0, 2.5
# For one nonzero, in a safe bound and in rational arithmetic.
SAFE_BOUND_CHARGE, RATIONAL_CHARGE = 3.0, 3e3
# For one entry in a compiled loop: one that tests and branches, that divides and rounds, that is solved for or read as
# a flow, and that is measured from a bound.
TEST_CHARGE, ROUNDING_CHARGE, ENTRY_CHARGE, SUBSTITUTION_CHARGE = 4, 6, 10, 20

# ---- Workers

# They start after this many seconds, or at once on so many nonzeros. Each takes about 0.5 s of another core to start,
# and costs the search a few milliseconds.
WORKER_DELAY, WORKER_NONZEROS = 0.1, 50_000
# A side with less than this share of the other's open nodes is lent at most so many at a turn. More idles less, and
# moves more nodes.
FEW_NODES, MOST_LENT = 0.4, 64
# A side with fewer nodes than that takes its turns after this share of a slice.
SHORT_SLICE = 0.25
# A side whose least bound leads by this share of the gap is lent so many. Less keeps closer to the order of one tree.
BOUND_LEAD, LENT_FOR_BOUND = 0.1, 16
# A worker with a shared tree gives the heuristics turns only once they have earned this much work, since a short search
# needs no more of them than the supervisor runs.
WORKER_HEURISTIC_DEBT = 5e8
# The seconds for which the supervisor waits for a worker before it looks at the clock.
LONGEST_WAIT = 0.02

# ---- The log

# The seconds between lines without an event, the lines between headings, and the largest relative gap that is shown.
LOG_SECONDS, LOG_LINES, LOG_LARGEST_GAP = 1.0, 30, 100
