"""Solves one model for many scenarios, in this process or on an executor that the user brings.

Start with `sweeping.py`. `task.py` is what a worker runs, `feeding.py` sends it batches, and `results.py` comes back.
"""
