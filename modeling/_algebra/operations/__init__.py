"""What the operators and functions of arrays do, whatever their layout.

Start with `apply` in operators.py, whose three steps every operation takes: operands.py reads what the user gave,
aligning.py brings it into one layout, and terms.py computes on sparse rows. A new kind of data enters in `cells_of`.
"""
