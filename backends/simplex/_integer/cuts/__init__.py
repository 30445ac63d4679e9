"""Inequalities that every integer point satisfies and the relaxed point does not. One file holds one family.

Start with `separator.py`, which calls each family once a round, and `implied_bounds.py`, the shortest of them. Every
cut passes the safeguards in `pool.py`. Those that come from a sum of rows share `knapsack.py`, and those of
flows `network.py`. `rounds.py` repeats the rounds at the root, and `../tree/node_cuts.py` in the tree.
"""
