"""Searches a small subtree depth first on a dense tableau, where a node costs microseconds.

Start with `depth_first.py`. `tableau.py` is its dual simplex method, and `loading.py` builds the first tableau from
the node that the engine has solved.
"""
