"""One solve: check the request, rewrite, call the backend, map back, verify, and try again if that fails.

Start with `solve.py`, which takes a request through `request.py` and `calling.py` to a `result.py`. An LP that comes
back with a proof beyond doubt ends there. Any other goes by `reporting.py` to the loop in `attempts.py`, which has each
claim checked by `examining.py` and tested by `opinions.py`. `fractional.py` is a loop around whole solves, for a ratio
objective. A problem with sets, semicontinuous columns or indicators goes to `discrete.py` instead of `attempts.py`.
"""
