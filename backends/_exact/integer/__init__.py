"""Branch and bound whose every pruning is proved.

`tree.py` searches in floats with bounds on their rounding errors, and `lattice.py` in rationals. Both look only for
points that beat the incumbent, so bounds and cuts need hold only for those.
"""
