"""Models from other libraries, each loaded on first use.

Start with `from_pulp.py`, which reads a problem of PuLP.
"""
