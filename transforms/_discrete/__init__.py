"""Special ordered sets, semicontinuous columns and indicators, beside the matrix of an LP.General.

Start with `structure.py` for the data. Each of them is a choice between bounds, and `choices.py` makes or splits that
choice. `lowering.py` states it with binaries and big-M rows instead, for which `propagation.py` finds the bounds.
"""
