"""Sparse linear algebra on a basis, with no knowledge of costs or bounds.

Start at `factors`: FTRAN, BTRAN and the Forrest–Tomlin update, whose etas are in `row_etas`. `markowitz` computes the
LU factors. `matrix` and `sparse` are the containers, and `raw` is the memory under them.
"""
