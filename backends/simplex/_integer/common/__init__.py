"""What every part of branch and cut works with: the problem, the incumbent, and the budget of work.

Start with `problem.py`, which explains the literals in which all bounds and rows are written.
"""
