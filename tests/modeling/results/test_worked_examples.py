import runpy

import pytest

from support.data import ROOT
from support.diagnosis import BACKENDS

pytestmark = pytest.mark.filterwarnings("ignore:The backend 'simplex' is running interpreted")


def run(name, backend):
    return runpy.run_path(str(ROOT / "examples" / f"{name}.py"))["main"](backend)


@pytest.mark.parametrize("backend", BACKENDS)
def test_the_diet_is_diagnosed_and_repaired(backend, capsys):
    # Eggs and fish are at their limits, and pies give the carbohydrate that six bananas do not.
    assert run("diet_repair", backend) == pytest.approx(6 * 0.3 + 52 / 38 * 1.8 + 6 * 0.6 + 3.2)
    assert "need[vitamin D]: 2 eat[eggs] + 6 eat[fish] >= 20" in capsys.readouterr().out


@pytest.mark.parametrize("backend", BACKENDS)
def test_the_transport_report(backend, capsys):
    assert run("transport_report", backend) == pytest.approx(1715)
    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert ["capacity[Arnhem]", "550", "0", "-0.2", "550", "500", "625"] in lines
    assert ["demand[Berlin]", "175", "0", "2.7", "175", "100", "225"] in lines


def test_klee_minty():
    assert run("klee_minty", "highs") == [2**n - 1 for n in range(2, 11)]
