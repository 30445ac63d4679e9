"""Expressions, constraints and models as text and as LaTeX, made from the stored numbers alone.

Start with printing.py. latex.py has the same functions for notebooks, and cuts large things short in the same way.
"""
