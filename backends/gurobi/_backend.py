"""Gurobi's words for the arguments of a solve."""

import gurobipy

from linform.backends._adapter.backend import Adapter
from linform.backends._adapter.vocabulary import ABSOLUTE_GAP, IS_AN_ARGUMENT, TIGHT, Vocabulary
from linform.backends.gurobi._session import ENVIRONMENT, GurobiSession
from linform.transforms._discrete.structure import KINDS

VOCABULARY = Vocabulary(
    gap="MIPGap",
    threads="Threads",
    seed="Seed",
    # By default the methods race, and runs do not repeat. This race is decided by work and not by the clock.
    linear={"Method": 4},
    integer={"MIPGapAbs": ABSOLUTE_GAP},
    methods={
        name: {"Method": number, "NodeMethod": number}
        for name, number in (("dual", 1), ("primal", 0), ("interior-point", 2))
    },
    careful={"FeasibilityTol": TIGHT, "OptimalityTol": TIGHT, "IntFeasTol": TIGHT, "NumericFocus": 3},
    without_presolve={"Presolve": 0},
    certifying={"InfUnbdInfo": 1, "DualReductions": 0},
    cutoff="Cutoff",
    values=("BestObjStop", "BestBdStop"),
    distances=("MIPGapAbs",),
    tolerances=("OptimalityTol", "BarConvTol"),
    refused={"TimeLimit": IS_AN_ARGUMENT.format("time_limit")},
    environment=ENVIRONMENT,
)
VERSION = "Gurobi " + ".".join(map(str, gurobipy.gurobi.version()))

backend = Adapter("gurobi", VERSION, GurobiSession, VOCABULARY, discrete=KINDS, licensed=True)
