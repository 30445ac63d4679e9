"""What a solve takes over from before: a start, and the last basis."""

import pytest

import linform as lf
from support.backends import SOLVERS

solvers = pytest.mark.parametrize("backend", SOLVERS)


@solvers
@pytest.mark.parametrize("kind", ["integer", "continuous"])
@pytest.mark.parametrize("sign", [1, -1], ids=["convex", "with binaries"])
def test_a_solve_is_never_worse_than_a_feasible_start(backend, kind, sign):
    m = lf.Model()
    x = m.variables("x", 3, 0, 5, kind)
    m.add(x.sum() >= 4)
    m.minimize(sign * abs(x[0] - x[1]) + x.sum())
    for start, value in ((m.solve(), 2 + 2 * sign), ({x: [3, 1, 1]}, 5 + 2 * sign)):
        s = m.solve(backend, start=start, time_limit=1e-9)
        assert s.objective <= value + 1e-9 and "start is feasible" in s.message


@solvers
def test_an_infeasible_start_keeps_its_integers_and_is_repaired(backend):
    m = lf.Model()
    opened, flow = m.variables("opened", 2, kind="binary"), m.variables("flow", 2, lb=0)
    m.add([flow <= 9 * opened, flow.sum() >= 4])
    m.minimize(10 * opened.sum() + flow @ [1, 2])
    s = m.solve(backend, start={opened: [0, 1], flow: [4, 0]}, time_limit=1e-9)
    assert s.objective <= 18 and "repaired" in s.message


def test_no_backend_inherits_the_state_of_another():
    class Remembering:
        capabilities = lf.backends.Capabilities()

        def solve(self, lp, settings):
            states.append(settings.memory.state)
            settings.memory.state = "used"
            return lf.backends.Answer(status="optimal", x=[0], duals=[])

    m, states = lf.Model(), []
    m.minimize(m.variable("x", lb=0))
    for _ in range(40):
        m.solve(Remembering())
    kept = Remembering()
    m.solve(kept), m.solve(kept)
    assert states == [None] * 41 + ["used"]
    with pytest.raises(lf.LinformError, match="no argument 'memory'"):
        m.solve(memory=1)
