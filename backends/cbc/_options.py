"""Says the arguments of a solve in CBC's words."""

import math
import numbers
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from linform.backends._contract import Settings
from linform.backends._support.options import refuse_option
from linform.backends.cbc import _parameters as parameters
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
COMPLAINT = re.compile(
    r"^.*(?:No match for|Possible options|is illegal for|valid range is|Short match|ultiple).*$", re.M
)


def own_arguments(options: Mapping[str, Any]) -> list[str]:
    """The user's options as words of the command line."""
    words = []
    for key, value in options.items():
        if key == "path":
            continue
        if key.lower() not in BY_LOWER_CASE:
            refuse_option("cbc", key, ("path", *PARAMETERS))
        if isinstance(value, bool):
            value = "on" if value else "off"
        if not (
            (isinstance(value, numbers.Real) and math.isfinite(value))
            or (isinstance(value, str) and re.fullmatch(r"[A-Za-z0-9][\w.+-]*", value))
        ):
            raise InvalidValueError(f"CBC's option {key!r} takes a finite number or one word, but it is {value!r}.")
        words += [f"-{BY_LOWER_CASE[key.lower()]}", str(value)]
    return words


def common_arguments(lp: General, settings: Settings) -> list[str]:
    """The words for everything but the user's options and the solve itself."""
    words = []
    if settings.deadline < math.inf:
        seconds = min(max(settings.remaining(), parameters.FEWEST_SECONDS), parameters.MOST_SECONDS)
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
    if settings.threads is not None and settings.threads > 1:
        words += ["-threads", str(min(settings.threads, parameters.MOST_THREADS))]
    if settings.seed is not None:
        # A seed of 0 means the time of day.
        words += ["-randomSeed", str(settings.seed + 1), "-randomCbcSeed", str(settings.seed + 1)]
    return words + parameters.CAREFUL if settings.careful else words
