"""Branch and cut on the dual simplex, much as Achterberg's Constraint Integer Programming (2007) lays it out.

Start with `search.py`, which holds the outline; `solve.py` is the way in, and `parameters.py` has every number. Imports
run down this list: `tree`, then `cuts` and `heuristics`, `branching`, `relaxation`, `propagation`, `common`.
"""
