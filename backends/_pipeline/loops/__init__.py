"""Loops around whole solves, which give every backend lazy rows, ranked objectives and the k best.

They nest in this order: `best.py` lists solutions, each of which `ranking.py` finds in stages, each of which `lazy.py`
solves until the callback accepts a point. Start with `subject.py`, which says what they ask of a model, and `loop.py`,
which holds their one clock. `native.py` lets a backend's own search call for lazy rows.
"""
