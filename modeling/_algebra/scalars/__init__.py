"""One variable, expression or constraint at a time, fast enough for plain Python loops.

Start with expression.py, which has the operators. affine.py holds their terms, constraint.py is what a comparison
gives, and definitions.py records abs, max and their kin. parametric.py computes with parameters, and editing.py
reads and changes what a model holds. The checks here serve arrays too.
"""
