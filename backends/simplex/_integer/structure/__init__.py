"""Turns sets, semicontinuous columns and indicators into what the search takes: rows, and choices between bounds.

Start with `reformulation.py`. `conflict_graph.py` and `bound_rows.py` strengthen the sets.
"""
