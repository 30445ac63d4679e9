"""The array classes that users hold. Each is one kind of element in one kind of layout.

Start with base.py. The elements are in variables.py, expressions.py and constraints.py; shaped.py and labelled.py add
the methods of a layout. A method for all that has labels, the numbers of values.py included, goes in selecting.py;
if it computes along a level, which constraints cannot, in along.py, with its windows and groups in grouping.py.
parameters.py has the arrays of parameters, in both layouts.
"""
