"""SCIP's words for the arguments of a solve."""

import pyscipopt

from linform.backends._adapter.backend import Adapter
from linform.backends._adapter.vocabulary import ABSOLUTE_GAP, IS_AN_ARGUMENT, Vocabulary
from linform.backends.scip._session import ScipSession
from linform.transforms._discrete.structure import KINDS

# SCIP may ask SoPlex for a thousandth of this, and below 10⁻¹⁰ SoPlex prints a complaint that nothing silences.
TIGHTEST = 1e-7
VOCABULARY = Vocabulary(
    gap="limits/gap",
    seed="randomization/randomseedshift",
    # Nothing looks a variable up by its name, and the table for that slows the loading.
    integer={"limits/absgap": ABSOLUTE_GAP, "misc/catchctrlc": False, "misc/usevartable": False},
    methods={name: {"lp/initalgorithm": name[0], "lp/resolvealgorithm": name[0]} for name in ("dual", "primal")},
    careful={"numerics/feastol": TIGHTEST},
    without_presolve={"presolving/maxrounds": 0, "presolving/maxrestarts": 0, "lp/presolving": False},
    values=("limits/primal", "limits/dual"),
    distances=("limits/absgap",),
    tolerances=("numerics/dualfeastol", "numerics/epsilon", "numerics/sumepsilon"),
    refused={"limits/time": IS_AN_ARGUMENT.format("time_limit")},
)


def _version() -> str:
    model = pyscipopt.Model(defaultPlugins=False)
    return f"SCIP {model.getMajorVersion()}.{model.getMinorVersion()}.{model.getTechVersion()}"


backend = Adapter("scip", _version(), ScipSession, VOCABULARY, discrete=KINDS, takes_semicontinuous=False)
