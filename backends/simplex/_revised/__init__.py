"""The revised simplex method, dual and primal: one class for each mathematical job.

`engine` is all that the layers above use. To learn the method, read `problem` and `state`, then one iteration in `dual`
with `pricing`, `pivot_row` and `dual_ratio`, and then `driver`, which decides when an outcome is final.
"""
