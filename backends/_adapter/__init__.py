"""What SCIP, Gurobi, CPLEX, Xpress and GLPK share. Each supplies only a `Session` and a `Vocabulary`.

Start with `backend.py`, which runs one solve through a `session.py`. `vocabulary.py` translates the arguments,
`arrays.py` the problem and `basis.py` the last basis. `stopping.py` lets Ctrl-C through.
"""
