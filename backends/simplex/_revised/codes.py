"""The small integers that compiled code uses in place of enumerations."""

from linform.backends import _contract

# How a run of the simplex method ended.
OPTIMAL = 0
INFEASIBLE = 1
UNBOUNDED = 2
CUTOFF = 3
ITERATION_LIMIT = 4
STOPPED = 5
NUMERICAL_ERROR = 6
# Two more, which never leave the engine: carry on, and carry on after recomputing everything from fresh factors.
RUNNING = 7
REBUILD = 8
# Once compiled, the codes are C variables, and Python sees only this table.
STATUSES = {
    OPTIMAL: _contract.Status.optimal,
    INFEASIBLE: _contract.Status.infeasible,
    UNBOUNDED: _contract.Status.unbounded,
    ITERATION_LIMIT: _contract.Status.iteration_limit,
    NUMERICAL_ERROR: _contract.Status.numerical_error,
}

BASIC = _contract.BASIC
AT_LOWER = _contract.AT_LOWER
AT_UPPER = _contract.AT_UPPER
AT_ZERO = _contract.AT_ZERO
