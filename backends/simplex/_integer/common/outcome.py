"""How the solve of a relaxation ends."""

SOLVED = 0
# Infeasible, or no better than the cutoff.
PRUNED = 1
UNBOUNDED = 2
# The call's own iteration limit was reached.
UNFINISHED = 3
# The whole solve must stop.
STOPPED = 4
FAILED = 5
