"""Xpress's words for the arguments of a solve."""

import xpress

from linform.backends._adapter.backend import Adapter
from linform.backends._adapter.vocabulary import ABSOLUTE_GAP, IS_AN_ARGUMENT, TIGHT, Vocabulary
from linform.backends.xpress._session import XpressSession
from linform.transforms._discrete.structure import KINDS

VOCABULARY = Vocabulary(
    gap="miprelstop",
    threads="threads",
    seed="randomseed",
    # By default Xpress also discards what is less than 10⁻⁴ better than its incumbent, whatever the gap.
    integer={"mipabsstop": ABSOLUTE_GAP, "miprelcutoff": 0.0, "mipaddcutoff": 0.0},
    methods={name: {"defaultalg": number} for name, number in (("dual", 2), ("primal", 3), ("interior-point", 4))},
    careful={"feastol": TIGHT, "optimalitytol": TIGHT, "miptol": TIGHT},
    without_presolve={"presolve": 0},
    certifying={"keepbasis": 0, "dualize": 0},
    cutoff="mipabscutoff",
    distances=("mipabsstop", "mipaddcutoff"),
    tolerances=("miprelcutoff", "optimalitytol", "bargapstop"),
    refused=dict.fromkeys(("timelimit", "maxtime"), IS_AN_ARGUMENT.format("time_limit")),
)

backend = Adapter("xpress", f"Xpress {xpress.__version__}", XpressSession, VOCABULARY, discrete=KINDS, licensed=True)
