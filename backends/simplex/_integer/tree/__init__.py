"""Branch and bound below the root: node selection, the open nodes, and what is done between them.

Start with `tree.py`. `nodes.py` stores the open nodes,
and `cut_purging.py` takes out the cuts that slow it.
"""
