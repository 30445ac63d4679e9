"""What users are handed can be imported, and costs nothing until it is."""

import re
import subprocess
import sys

import linform as lf
from support.data import ROOT
from support.diagnosis import production


def test_the_explanations_are_instances_of_exported_classes():
    m, x, y = production()
    s = m.solve()
    assert type(s.verify()) is lf.Verification and type(s.report()) is lf.Report
    impossible = m.add(x <= -1)
    conflict = m.solve().conflict()
    assert type(conflict) is lf.Conflict and conflict.bounds == [lf.Bound(x, "lb")]
    m.remove([impossible, "hours", "paint"])
    ray = m.solve().ray()
    assert type(ray) is lf.Ray and ray[y] == 1


def test_every_error_and_warning_is_exported():
    defined = {
        name
        for folder in ("modeling", "backends", "formats", "transforms")
        for path in (ROOT / folder).rglob("*.py")
        for name in re.findall(r"^class ([A-Z]\w*(?:Error|Warning))\(", path.read_text(encoding="utf-8"), re.MULTILINE)
    }
    assert defined == set(lf.errors.__all__)
    assert all(issubclass(getattr(lf.errors, name), lf.LinformError | lf.LinformWarning) for name in defined)


def test_they_load_on_first_use():
    script = """
import sys
import linform as lf
lazy = {"linform.errors", *(f"linform._results.{name}" for name in ("conflict", "ray", "report", "verification"))}
assert set(lf.__all__) <= set(dir(lf)) and not lazy & set(sys.modules)
from linform import *
from linform import errors
assert lazy <= set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True)
