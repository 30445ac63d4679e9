"""CPLEX's words for the arguments of a solve."""

import cplex

from linform.backends._adapter.backend import Adapter
from linform.backends._adapter.vocabulary import ABSOLUTE_GAP, IS_AN_ARGUMENT, TIGHT, Vocabulary
from linform.backends.cplex._session import CplexSession
from linform.transforms._discrete.structure import KINDS

VOCABULARY = Vocabulary(
    gap="mip.tolerances.mipgap",
    threads="threads",
    seed="randomseed",
    integer={"mip.tolerances.absmipgap": ABSOLUTE_GAP},
    methods={
        name: dict.fromkeys(("lpmethod", "mip.strategy.startalgorithm", "mip.strategy.subalgorithm"), number)
        for name, number in (("dual", 2), ("primal", 1), ("interior-point", 4))
    },
    careful={
        "simplex.tolerances.feasibility": TIGHT,
        "simplex.tolerances.optimality": TIGHT,
        "mip.tolerances.integrality": TIGHT,
        "emphasis.numerical": 1,
    },
    without_presolve={"preprocessing.presolve": 0},
    certifying={"advance": 0},
    cutoff="mip.tolerances.uppercutoff",
    values=("mip.limits.lowerobjstop",),
    distances=("mip.tolerances.absmipgap", "mip.tolerances.objdifference"),
    tolerances=("mip.tolerances.relobjdifference", "simplex.tolerances.optimality", "barrier.convergetol"),
    refused={
        "timelimit": IS_AN_ARGUMENT.format("time_limit"),
        "mip.tolerances.lowercutoff": "give the value as 'mip.tolerances.uppercutoff', which serves both senses here.",
        "mip.limits.upperobjstop": "give the value as 'mip.limits.lowerobjstop', which serves both senses here.",
    }
    | dict.fromkeys(("simplex.limits.lowerobj", "simplex.limits.upperobj"), "state the limit as a constraint."),
)

backend = Adapter("cplex", f"CPLEX {cplex.__version__}", CplexSession, VOCABULARY, discrete=KINDS, licensed=True)
