"""One solve: check the request, rewrite, call the backend, map back, verify, and try again if that fails.

Start with `solve.py`, which takes a request through `request.py` and `calling.py` to a `result.py`. An LP that comes
back with its proof ends there. Any other goes by `reporting.py` to `attempts.py`, which draws on `trivial.py` and
`trickle_flow.py`. `fractional.py` is a loop around whole solves, for a ratio objective.
"""
