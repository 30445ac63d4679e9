"""Chooses how to split a node.

`reliability.py` picks a fractional column, and keeps the pseudocosts that diving and node selection also read.
"""
