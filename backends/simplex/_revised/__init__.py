"""The revised simplex method, dual and primal: one class for each mathematical job.

`engine` is all that the layers above use. To learn the method, read `problem` and `state`, then one iteration in `dual`
with `pricing`, `pivot_row` and `dual_ratio`, and then `driver`, which decides when an outcome is final.

A solve runs without the GIL (`gil`). Such code may have Python objects as arguments but not as local variables, which
is why the state is passed from method to method.
"""
