"""Solves in rational arithmetic. Floating point only suggests; nothing that it says is believed without a proof.

Start with `linear.py` for linear programs, and `mixed.py` for those with integer variables.
"""
