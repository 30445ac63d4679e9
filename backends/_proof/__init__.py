"""The one checker of points, duals, rays and Farkas certificates. It calls no solver.

Start with `tolerances.py`. `inspector.py` makes the compiled passes of every solve, and `points.py` words their
findings. `certificates.py` checks rays and Farkas multipliers, and `residuals.py` measures errors for `verify`.
"""
