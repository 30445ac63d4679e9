"""The language: variables, expressions and constraints, one at a time and in arrays. Start with scalars/expression.py.

Imports run down this list, and `dispatch` holds the calls that go up it.

    functions      lf.sum, lf.max, lf.between and the like, for scalars and arrays alike
    arrays/        the array classes that users hold, by shape and by label
    operations/    what their operators do: read the operands, align them, and compute on sparse rows
    layouts/       shapes and labels, which know no expression
    scalars/       Variable, Parameter, Expression and Constraint, compiled

directory.py finds variables and constraints by name, and handles.py their columns and rows. The other modules lie
below scalars/: the messages of errors, what counts as a number or an array, and what is known of other libraries.
"""
