"""GLPK's words for the arguments of a solve."""

import swiglpk

from linform.backends._adapter.backend import Adapter
from linform.backends._adapter.vocabulary import IS_AN_ARGUMENT, TIGHT, Vocabulary
from linform.backends.glpk._session import GlpkSession

VOCABULARY = Vocabulary(
    # Its interior-point method cannot be stopped, and leaves no basis for branch and cut.
    methods={"dual": {"meth": swiglpk.GLP_DUALP}, "primal": {"meth": swiglpk.GLP_PRIMAL}},
    careful={"tol_bnd": TIGHT, "tol_dj": TIGHT, "tol_int": TIGHT},
    tolerances=("tol_dj", "tol_obj"),
    refused={
        "tm_lim": IS_AN_ARGUMENT.format("time_limit"),
        "mip_gap": IS_AN_ARGUMENT.format("gap"),
        "presolve": "with it GLPK can neither be stopped nor take a start. Leave it out.",
    },
)

backend = Adapter("glpk", f"GLPK {swiglpk.glp_version()}", GlpkSession, VOCABULARY)
