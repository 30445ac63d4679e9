"""Rewrites abs, max, min, piecewise-linear functions, ratios, implications and partial sums into linear rows.

Start with `lowering.py`, which works out what each use of a function needs. Each kind has a file with its rule, such
as `piecewise.py`, that reads arguments from `table.py` and writes rows to `emitter.py`. Sets and indicators
stay what they are, by way of `conditions.py`.
"""
