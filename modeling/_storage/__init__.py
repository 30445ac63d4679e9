"""The flat growing arrays in which a model keeps its columns, rows and names. Nothing here knows a `Variable`.

Start with store.py. Its rows are in sparse_rows.py, and naming.py says what each column and row is called.
"""
