"""Sparse Cholesky factorisation, of positive definite and of quasi-definite matrices.

Start at `ordering`, which chooses the pivots with `minimum_fill` and `dissection`. `supernodes` lays out the factor
from the elimination tree of `symbolic`, and `factor` computes it and solves with it. `native` leads to BLAS, and
`budget` counts the work and lets a caller stop it.
"""
