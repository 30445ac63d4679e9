"""The Solution, and what explains one: conflicts, rays, ranges, reports and verification.

Start with `solution.py`, which holds the public methods. It rests on `snapshot.py`, the model as it stood at the
solve, and `lookup.py`, which answers for a name, a variable or an array in that one's shape. The mathematics of the
explanations is in `backends/_diagnosis`; the files here put it in the user's terms, and load on first use.

A *number* counts the columns or rows of the store, removed ones included. A *place* counts those of one solve.
"""
