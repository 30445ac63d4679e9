"""The rewrites between the forms, one a file.

Each is a function from LP.General to LP.General that records its way back, a Step. With nothing to do, it returns
the problem that it was given. Start with `flip_rows.py`, the simplest, and then `shift.py`.
"""
