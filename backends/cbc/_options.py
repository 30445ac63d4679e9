"""Says the arguments of a solve in CBC's words."""

import math
import numbers
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from linform.backends._contract import Settings
from linform.backends._support.objective import in_solver_terms
from linform.backends._support.options import refuse_option
from linform.backends.cbc import _parameters as parameters
from linform.backends.cbc._finding import Program
from linform.transforms._errors import InvalidValueError
from linform.transforms._forms import General

METHODS = {"dual": "-dualSimplex", "primal": "-primalSimplex", "interior-point": "-barrier"}
# CBC carries on past a word that it does not know, and some words that it knows are actions that change the problem.
# So only its parameters pass.
PARAMETERS = (
    *("allowableGap", "cutoff", "increment", "integerTolerance", "maxNodes", "maxSolutions", "maxIterations"),
    *("dualBound", "dualTolerance", "primalTolerance", "primalWeight", "dualPivot", "primalPivot", "crash"),
    *("presolve", "passPresolve", "preprocess", "tunePreProcess", "scaling", "perturbation", "idiotCrash"),
    *("strategy", "nodeStrategy", "strongBranching", "trustPseudoCosts", "costStrategy", "depthMiniBab"),
    *("cuts", "cutDepth", "cutLength", "passCuts", "passTreeCuts", "cliqueCuts", "flowCoverCuts", "gomoryCuts"),
    *("GMICuts", "knapsackCuts", "liftAndProjectCuts", "mixedIntegerRoundingCuts", "probingCuts", "twoMirCuts"),
    *("reduceAndSplitCuts", "residualCapacityCuts", "zeroHalfCuts", "heuristics", "feasibilityPump"),
    *("passFeasibilityPump", "greedyHeuristic", "roundingHeuristic", "combineSolutions", "localTreeSearch"),
    *("proximitySearch", "Rins", "Rens", "Dins", "DivingSome", "DivingCoefficient", "multipleRootPasses"),
)
BY_LOWER_CASE = {name.lower(): name for name in PARAMETERS}
# Those that are a value of the objective, and those that are a distance between two values.
OBJECTIVE_VALUES, OBJECTIVE_DISTANCES = ("cutoff",), ("allowableGap", "increment")
# Those with which "optimal" or "infeasible" means less.
LOOSENING = (*OBJECTIVE_VALUES, *OBJECTIVE_DISTANCES, "dualTolerance")
PRESOLVES = ("presolve", "preprocess")
# CBC's whole sentences, since its acknowledgements quote the parameters' names.
COMPLAINT = re.compile(
    r"^(?:(?:No match|Short match|Multiple matches|<?Possible options) for "
    r"|\S+ was provided for \S+ - valid range is |String of \S+ is illegal for ).*$",
    re.M,
)


def checked_options(options: Mapping[str, Any]) -> dict[str, Any]:
    """The user's parameters in CBC's spelling, each with a value that is one word."""
    checked = {}
    for key, value in options.items():
        if key == "path":
            continue
        if (name := BY_LOWER_CASE.get(key.lower())) is None:
            refuse_option("cbc", key, ("path", *PARAMETERS))
        if name in (*OBJECTIVE_VALUES, *OBJECTIVE_DISTANCES) and isinstance(value, str | bool):
            try:
                value = float(str(value))
            except ValueError:
                raise InvalidValueError(f"CBC's option {key!r} takes a finite number, but it is {value!r}.") from None
        if isinstance(value, bool):
            value = "on" if value else "off"
        if not (
            (isinstance(value, numbers.Real) and math.isfinite(value))
            or (isinstance(value, str) and re.fullmatch(r"[A-Za-z0-9][\w.+-]*", value))
        ):
            raise InvalidValueError(f"CBC's option {key!r} takes a finite number or one word, but it is {value!r}.")
        checked[name] = value
    return checked


def own_options(settings: Settings) -> dict[str, Any]:
    """The user's parameters as they apply to the problem that CBC gets."""
    options = in_solver_terms(checked_options(settings.options), settings, OBJECTIVE_VALUES, OBJECTIVE_DISTANCES)
    return options if settings.presolve else {key: value for key, value in options.items() if key not in PRESOLVES}


def as_words(options: Mapping[str, Any]) -> list[str]:
    return [word for name, value in options.items() for word in (f"-{name}", str(value))]


def own_seconds(settings: Settings) -> float:
    """The time limit to give CBC now."""
    remaining = settings.remaining()
    return remaining - min(parameters.RESERVED_SHARE * remaining, parameters.MOST_RESERVED)


def common_arguments(program: Program, lp: General, settings: Settings, seconds: float) -> list[str]:
    """The words for everything but the user's options and the solve itself."""
    words = []
    if seconds < math.inf:
        seconds = min(max(seconds, parameters.FEWEST_SECONDS), parameters.MOST_SECONDS)
        words += ["-timeMode", "elapsed", "-seconds", f"{seconds:.3f}"]
    if lp.integer.any():
        # CBC discards a branch whose point passes for integer and fails once rounded, so rounding must move no row.
        largest = np.abs(lp.A.data[lp.integer[lp.A.indices]]).max(initial=1.0)
        loosest = parameters.CAREFUL_INTEGRALITY if settings.careful else parameters.INTEGRALITY
        tolerance = np.clip(parameters.ROUNDING_SHIFT / largest, parameters.LEAST_INTEGRALITY, loosest)
        words += ["-integerTolerance", f"{tolerance:.1e}"]
        # CBC divides the gap by the larger of the objective and the bound, and we by the objective.
        gap = min(settings.gap, parameters.LARGEST_GAP)
        words += ["-ratioGap", repr(gap / (1 + gap)), "-increment", parameters.CUTOFF_INCREMENT]
    # The library is built without threads.
    if settings.threads is not None and settings.threads > 1 and not program.is_library:
        words += ["-threads", str(min(settings.threads, parameters.MOST_THREADS))]
    if settings.seed is not None:
        # A seed of 0 means the time of day.
        words += ["-randomSeed", str(settings.seed + 1), "-randomCbcSeed", str(settings.seed + 1)]
    return words + parameters.CAREFUL if settings.careful else words
