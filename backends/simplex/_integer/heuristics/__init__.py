"""Primal heuristics: ways to find good feasible points early. None of them affects what the search proves.

Start with `rounding.py` for those that use the relaxation, and with `local_search.py` for those that need none.
`schedule.py` gives more work to those that succeed.
"""
