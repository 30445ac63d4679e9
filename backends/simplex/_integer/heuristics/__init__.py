"""Primal heuristics: ways to find good feasible points early. None of them affects what the search proves.

Start with `rounding.py`, on which the others build. `schedule.py` gives more work to those that succeed.
"""
