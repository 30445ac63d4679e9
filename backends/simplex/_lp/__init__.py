"""One LP from start to finish: warm or cold, presolved or not, as it stands or as its dual.

Start at `solve`. `warm_start` keeps a basis for the next solve. `presolve` and `dualization` are steps that give the
simplex method an easier problem, and map its basis back.
"""
