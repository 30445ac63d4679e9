"""Crossover: from an optimal point inside a face to an optimal basis, which the simplex method then confirms.

Start at `crossing`. `start` chooses the first basis with the help of `elimination`, and `pushes` moves the point and
its duals until that basis defines them.
"""
