"""The tolerances and parameters of crossover. Sizes refer to the engine's scaled problem.

A name that `parameters.pxd` declares is a C variable once compiled, which only compiled modules can read.
"""

# In a pair that comes from a basis, a distance or a multiplier below this is rounding error.
NOISE = 1e-10

# --- The first basis

# Only so many columns for each row are candidates. More spares pivots later, and makes the elimination longer.
CANDIDATES_PER_ROW = 2
# A row with more candidates than this, plus so many times the root of the rows, keeps its logical until the pushes,
# since every pivot that touched it would pass over all of it.
LONG_ROW = 200
LONG_ROW_ROOTS = 5
# A column with no entry left above this depends on those chosen. Less spares pivots, and risks a near-singular basis.
DEPENDENT = 1e-5
# A pivot reaches this share of the largest candidate in its row. More gives a better conditioned basis, and a fuller.
THRESHOLD = 0.1
# LAPACK takes over from this share of nonzeros and this many rows on. Less is quicker, and ignores more sparsity.
DENSE_SHARE = 0.15
DENSE_ROWS = 50
# The work between two counts of the lines that are left, for each line.
COUNTING_INTERVAL = 20.0

# --- Pushes

# How far a push may take a variable past its bound, or a reduced cost past zero. More gives larger and fewer pivots,
# and leaves more to the simplex method.
SLACK = 1e-9
# A smaller entry does not block a push. More keeps the basis well conditioned, and leaves more to the simplex method.
SMALLEST_PIVOT = 1e-7
# A push this short is not worth a solve.
NEGLIGIBLE_PUSH = 1e-12
# The repair of a singular basis undoes pushes, which are made again up to this many times.
MOST_PASSES = 3
# The solves that estimate the dual simplex method's weights, and the floor of those. Fewer leave it more to correct.
WEIGHT_SAMPLES = 12
SMALLEST_WEIGHT = 0.01
