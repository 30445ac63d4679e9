"""The model's side of lazy rows, ranked objectives and the k best. The loops are in `backends/_pipeline/loops/`.

Start with `solving.py`, which runs them and makes their solutions. `variants.py` compiles and solves each problem that
they ask for, from a copy of the store, and `callback.py` asks the user's function and keeps its rows.
"""
