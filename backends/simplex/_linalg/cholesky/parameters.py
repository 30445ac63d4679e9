"""The tolerances and tuning numbers of the Cholesky factorisation. Work is in units of about a nanosecond."""

# The work between two chances to stop.
SLICE = 1e7

# --- What things cost. These predict the time, and so choose between orderings and between supernodes

# One floating-point operation inside BLAS.
FLOP_WORK = 0.025
# Adding one entry of an update to its place in another supernode.
SCATTER_WORK = 0.7
# One entry of the factor in one solve, forward and back.
ENTRY_WORK = 0.8
# One row of a supernode, and the supernode itself, in one solve.
ROW_WORK = 1.0
SUPERNODE_WORK = 15.0
# The solves that are expected to follow each factorisation.
SOLVES = 4
# One visit to an entry of a graph.
VISIT_WORK = 2.5

# --- Ordering

# A vertex is ordered last if it has this many times the mean degree, and this many times the root of the number of
# vertices. Less spoils the ordering; more lets such vertices slow it down.
DENSE_DEGREE = 10.0
DENSE_ROOT = 3.0
# Fill is divided by this power of the number of vertices that are eliminated together.
FILL_EXPONENT = 0.5
# Nested dissection is tried if all the factorisations' arithmetic takes this much work per entry of the graph.
DISSECTION_WORK = 600.0
# Its result varies much with its random choices, so it is repeated within this share of the factorisations' work.
REPEAT_SHARE = 0.1
# The balance for each try. A lower one finds smaller separators, and needs more of them.
BALANCES = (2.0, 1.0, 2.0, 1.5, 2.0, 1.0, 3.0, 1.5)
# A part is left to minimum fill once it is below this size, or this share of the whole, or after so many cuts.
SMALLEST_PART = 100
SMALLEST_SHARE = 1 / 30
DEEPEST = 12
# Coarsening ends at this many vertices, or when a round keeps more than this share of them.
COARSEST = 100
SLOW_COARSENING = 0.9
# The separators that are grown on the coarsest graph, of which the best is refined.
SEEDS = 6
# A pass of refinement ends after this many moves that improve nothing. More finds better separators, slowly.
IDLE_MOVES = 300

# --- Numerical factorisation

# The most columns of a panel. Wider ones suit BLAS, and waste more room above the diagonal.
PANEL_WIDTH = 256
# The entries of an update that are computed at once. They should fit in the processor's cache.
BUFFER_SIZE = 65536
# Each pivot is enlarged by this share of the terms that were summed for it. Less lets rounding errors grow.
PIVOT_TOLERANCE = 1e-15
# Plain loops beat a call of BLAS below this many multiplications, and below this width.
SMALL_BLOCK = 400
NARROW = 3
# A panel is halved until it is this narrow, and from this width on a symmetric update computes only one triangle.
BLOCK_WIDTH = 24
