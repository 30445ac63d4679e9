"""The reductions, one to a file, each with the postsolve step that undoes it. `row_activity` is the one to read first.

A rule edits a `state.Problem`, and pushes what its inverse will need on the postsolve stack. `clique_merging`,
`cliques`, `divisibility`, `dominated_column`, `implied_integer`, `probing`, `propagation` and `tightening` serve
integer problems only.
"""
