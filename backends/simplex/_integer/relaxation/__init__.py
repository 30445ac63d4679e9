"""The linear relaxation of a node, and the way from its points to the incumbent.

Start with `relaxation.py`, which keeps the simplex engine in step with the domain. `program.py` holds its rows and
cuts, and `run.py` maps a point back through presolve and has it checked.
"""
