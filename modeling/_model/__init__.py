"""The Model: add, edit, copy, compile, solve, read and write.

Start with `model.py`, which holds the public methods and hands each job to the file of its name. `compiling.py` is
the step from the store to matrices, and `builder.py` the compiled path that loops over scalars take.
"""
