"""Symmetry: permutations of the columns that map a problem onto itself, such as the swap of two identical machines.

Start at `group`, which collects what `automorphisms` finds. `breaking` uses both to keep the tree from searching
equivalent points.
"""
