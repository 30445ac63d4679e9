"""The flat growing arrays in which a model keeps its columns, rows and names. Nothing here knows a `Variable`.

Start with store.py. Its rows are in sparse_rows.py, and naming.py says what each column and row is called.
Numbers that may change are in parameters.py, and substitution.py puts in their values.
"""
