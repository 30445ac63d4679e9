"""Pictures, drawn with matplotlib, which the extra `linform[plot]` installs.

Each picture is one file: `_region.py` (with the geometry in `_polygon.py` and a solve's steps in `_steps.py`),
`_flows.py` and `_growth.py`.
"""

from importlib.util import find_spec as _find_spec

from linform.transforms._errors import MissingPackageError as _MissingPackageError

if _find_spec("matplotlib") is None:
    raise _MissingPackageError("linform.plot needs matplotlib. Install the extra linform[plot].")

from linform.plot._flows import flow_network
from linform.plot._growth import klee_minty
from linform.plot._region import feasible_region

__all__ = ["feasible_region", "flow_network", "klee_minty"]
