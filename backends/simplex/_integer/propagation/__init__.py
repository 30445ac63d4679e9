"""What follows from the bounds of a node without solving anything.

Start with `domain.py`, which propagates bounds and undoes them. `nogoods.py` holds the nogoods that it has learnt,
`implications.py` probes binaries with it, `choices.py` adds the discrete choices, and `disjunctive_bounds.py` probes
those.
"""
