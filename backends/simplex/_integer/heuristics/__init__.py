"""Primal heuristics: ways to find good feasible points early. Only the search by conflicts can prove anything.

Start with `portfolio.py`, which runs them, and `schedule.py`, which gives more work to those that succeed.
"""
