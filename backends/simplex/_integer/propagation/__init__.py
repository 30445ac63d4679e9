"""What follows from the bounds of a node without solving anything.

Start with `domain.py`, which propagates bounds and undoes them. `implications.py` probes binaries with it,
and `choices.py` adds the discrete choices.
"""
