"""Says the arguments of a solve in HiGHS's words."""

import math
from typing import Any

import highspy
import numpy as np

from linform.backends._contract import Settings
from linform.backends._support.objective import in_solver_terms
from linform.backends._support.options import refuse_option
from linform.transforms._errors import InvalidValueError

METHODS: dict[str, dict[str, Any]] = {
    "dual": {"solver": "simplex", "simplex_strategy": 1},
    "primal": {"solver": "simplex", "simplex_strategy": 4},
    "interior-point": {"solver": "ipm"},
}
# The primal method if the basis is feasible, as it is after new costs or columns. HiGHS's default is always the dual.
SUITED_TO_BASIS = 0
# HiGHS's default, 10⁻⁶, saves a few nodes, and calls any point optimal when the objective is that small.
ABSOLUTE_GAP = 1e-9
# For a second attempt: tight tolerances, and no number taken for zero or infinity. HiGHS is then slower, and gives up
# more often.
CAREFUL = {
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-10,
    "mip_feasibility_tolerance": 1e-9,
    "small_matrix_value": 1e-12,
    "infinite_bound": math.inf,
    "infinite_cost": math.inf,
}
# The options that are a value of the objective, and those that are a distance between two values.
OBJECTIVE_VALUES, OBJECTIVE_DISTANCES = ("objective_bound", "objective_target"), ("mip_abs_gap",)
# Those with which "optimal" or "infeasible" means less.
LOOSENING = ("objective_bound", "mip_abs_gap", "mip_rel_gap", "dual_feasibility_tolerance", "kkt_tolerance")
REFUSED = {
    "solve_relaxation": "it would drop integrality. Solve model.relaxed() instead.",
    "time_limit": "pass it to solve directly, as time_limit=...",
}


def wanted_options(settings: Settings, integer: bool, warm: bool) -> dict[str, Any]:
    """Every option that differs from HiGHS's default, except the time limit. `warm` says if there is a basis."""
    options: dict[str, Any] = {"output_flag": settings.verbose}
    if settings.verbose:
        # The log goes through Python's own output, so that notebooks show it.
        options["log_to_console"] = False
    if integer:
        options["mip_rel_gap"] = settings.gap
        options["mip_abs_gap"] = ABSOLUTE_GAP
    elif warm:
        options["simplex_strategy"] = SUITED_TO_BASIS
    if settings.method is not None:
        options.update(METHODS[settings.method])
        if integer:
            options["mip_lp_solver"] = options.pop("solver")
    if settings.threads is not None:
        options["threads"] = settings.threads
    if settings.seed is not None:
        options["random_seed"] = settings.seed
    if settings.careful:
        options.update(CAREFUL)
        # Branch and cut can crash the process on coefficients beyond HiGHS's usual limit.
        if not integer:
            options["large_matrix_value"] = math.inf
    if settings.options:
        options.update(in_solver_terms(settings.options, settings, OBJECTIVE_VALUES, OBJECTIVE_DISTANCES))
    if not settings.presolve:
        options["presolve"] = "off"
    return options


def set_options(highs: highspy.Highs, options: dict[str, Any]) -> None:
    # HiGHS prints its complaints about options unless it is silent, and ours are clearer.
    highs.setOptionValue("output_flag", False)
    for name, value in sorted(options.items(), key=lambda option: option[0] == "output_flag"):
        if name in REFUSED:
            raise InvalidValueError(f"The backend 'highs' does not take the option {name!r}: {REFUSED[name]}")
        status, default = highs.getOptionValue(name)
        if status != highspy.HighsStatus.kOk:
            refuse_option("highs", name, tuple(known for known in dir(highspy.HighsOptions) if known[0] != "_"))
        value = value.item() if isinstance(value, np.generic) else value
        if type(default) is float and type(value) is int:
            value = float(value)
        usable = type(value) is type(default) and value == value and not (type(value) is int and abs(value) >= 2**31)
        if not usable or highs.setOptionValue(name, value) == highspy.HighsStatus.kError:
            raise InvalidValueError(
                f"HiGHS refuses the value {value!r} for its option {name!r}, which takes a value of type "
                f"{type(default).__name__} such as {default!r}. See the HiGHS manual for the values allowed."
            )
