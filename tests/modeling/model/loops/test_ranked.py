"""Model.then_minimize and Model.then_maximize."""

import json
import math
import pickle
import signal
from fractions import Fraction

import numpy as np
import pytest

import linform as lf
from linform._cli import main
from support.backends import FORMS, SOLVERS, Tampering

every_backend = pytest.mark.parametrize("backend", SOLVERS)


def ranked(kind="continuous", tolerance=0.0):
    m = lf.Model("ranked")
    x, y = m.variable("x", 0, 7, kind), m.variable("y", 0, None, kind)
    m.add(x + y <= 10, "room")
    m.maximize(x + y)
    m.then_minimize(y, tolerance=tolerance)
    return m, x, y


@pytest.mark.parametrize("backend", [*SOLVERS, "textbook"])
@pytest.mark.parametrize("form", FORMS)
def test_each_stage_has_its_value_bound_and_status(backend, form):
    m, x, y = ranked()
    s = m.solve(backend, form=form)
    assert (s.status, s.message, s.objective, s.gap) == ("optimal", "", 10, 0)
    assert s.objectives == [10, 3] and s[[x, y]] == [7, 3] and s.verify().proven
    stages = [(stage.status, stage.objective, stage.bound) for stage in s.stages]
    assert stages == [("optimal", 10, 10), ("optimal", 3, 3)]
    assert s.iterations == sum(stage.iterations for stage in s.stages)


@pytest.mark.parametrize(("constant", "least"), [(0, 2), (-10, 3), (-30, 1), (20, 0)])
def test_the_tolerance_is_a_share_of_the_size_of_the_optimum_before(constant, least):
    m, x, y = ranked()
    for first, sign in ((m.maximize, 1), (m.minimize, -1)):
        first(sign * (x + y + constant))
        m.then_maximize(-y, tolerance=0.1)
        s = m.solve()
        assert s.objectives == pytest.approx([sign * (7 + least + constant), -least])
        assert s.bound == sign * (10 + constant)


@every_backend
def test_awkward_numbers_make_no_stage_infeasible(backend):
    for seed in range(2 if backend == "cbc" else 8):
        random, m = np.random.default_rng(seed), lf.Model()
        x = m.variables("x", 8, lb=0, ub=1e4 / 3, kind=["integer"] * (seed % 2) + ["continuous"] * (8 - seed % 2))
        m.add(random.uniform(0, 1, (6, 8)) * 10.0 ** random.integers(-2, 4, (6, 8)) @ x <= 1e5 / 7)
        costs = random.uniform(-1, 1, (3, 8)) * 10.0 ** random.integers(-9, 7, (3, 1))
        m.maximize(costs[0] @ x)
        m.then_minimize(costs[1] @ x)
        m.then_maximize(costs[2] @ x)
        s = m.solve(backend)
        assert s.status == "optimal", s.message
        assert s.objectives == pytest.approx([stage.objective for stage in s.stages], rel=1e-5, abs=0)


def test_a_stage_that_fails_is_widened_and_never_infeasible(monkeypatch):
    from linform._model.loops.variants import Variants

    def refusing(times):
        left = [times]

        def compile(self, variant, original=Variants.compile):
            if variant.limits and left[0]:
                left[0] -= 1
                variant = variant._replace(limits=(11.0,))
            return original(self, variant)

        return compile

    for times, status, words in ((2, "optimal", "a further 1e-07"), (9, "numerical_error", "larger tolerance")):
        with monkeypatch.context() as patch:
            patch.setattr(Variants, "compile", refusing(times))
            s = ranked()[0].solve()
        assert s.status == s.stages[1].status == status and words in s.message
        assert s.objective == pytest.approx(10) and s.verify().ok == (status == "optimal")


def test_the_start_goes_to_the_first_stage_and_each_stage_starts_the_next():
    class Recording(Tampering):
        def solve(self, lp, settings):
            starts.append(settings.start.tolist())
            return super().solve(lp, settings)

    starts, (m, x, y) = [], ranked("integer")
    s = m.solve(Recording(lambda lp, answer: {}), start={x: 1, y: 2})
    assert starts == [[1, 2], s.stages[0][[x, y]]] and s.message.count("The start") == 1


def test_a_limit_in_a_later_stage_keeps_the_point():
    m, _, _ = ranked()
    stopped = {"status": lf.Status.iteration_limit, "x": None}
    s = m.solve(Tampering(lambda lp, answer: stopped if len(lp.row_lb) > 1 else {}))
    assert (s.status, s.objective, s.bound) == ("iteration_limit", 10, 10) and "objective 2 of 2" in s.message
    assert [stage.status for stage in s.stages] == ["optimal", "iteration_limit"]
    assert s.verify().ok and not s.verify().proven


def test_ctrl_c_between_stages_keeps_the_point():
    m, _, _ = ranked()
    s = m.solve(Tampering(lambda lp, answer: signal.raise_signal(signal.SIGINT) or {}))
    assert (s.status, s.objective, len(s.objectives), len(s.stages)) == ("interrupted", 10, 2, 1)


@every_backend
def test_a_later_objective_may_be_unbounded(backend):
    m, x, _ = ranked()
    z = m.variable("z", lb=0)
    m.then_maximize(z - x)
    s = m.solve(backend)
    assert s.status == "unbounded" and s.objectives[:2] == pytest.approx([10, 3]) and "objective 3 of 3" in s.message
    assert s.ray().variables == [z] and s.verify().proven and s.stages[2].bound == math.inf


def test_an_infeasible_model_has_its_conflict():
    m, x, y = ranked()
    m.add(x + y >= 11, "need")
    s = m.solve()
    assert [row.name for row in s.conflict().constraints] == ["room", "need"] and s.verify().proven
    with pytest.raises(lf.NoValueError, match="infeasible"):
        _ = s.objectives
    m.soften("need", penalty=5)
    assert m.solve().objectives == [5, 3]


def test_prices_belong_to_a_stage():
    m, x, y = ranked()
    s = m.solve()
    for read in (lambda: s.dual("room"), lambda: s.reduced_cost(x), lambda: s.cost_range(x), s.report, s.fix_integers):
        with pytest.raises(lf.LinformError, match=r"s\.stages\["):
            read()
    assert s.stages[0].dual("room") == 1 and s.stages[1].reduced_cost(x) == -1 and s.slack("room") == 0
    assert s.table([x, y])["cost"].tolist() == [1, 1] and s.stages[1].table([x, y])["cost"].tolist() == [0, 1]
    assert ranked("integer")[0].solve().stages[0].fix_integers().dual("room") in (0, 1)


@pytest.mark.parametrize("function", [lambda y: y, abs], ids=["plain", "abs"])
def test_an_exact_solve_holds_an_optimum_that_is_no_float(function):
    m = lf.Model()
    x, y = m.variable("x", 0, 0.1), m.variable("y", 0)
    m.add(3 * x + 3 * y <= 1)
    for tolerance, total in ((0, Fraction(1, 3)), (0.1, Fraction(3, 10))):
        m.maximize(x + y)
        m.then_minimize(function(y), tolerance)
        s = m.solve(exact=True)
        assert (s.exact(m.objective), s.exact(y)) == (total, total - Fraction(1, 10)) and s.verify().proven


def test_functions_and_ratios_may_be_ranked():
    m, x, y = ranked()
    m.minimize(abs(x - 5))
    m.then_maximize(abs(x - 5) + y, tolerance=1)
    assert m.solve().objectives == pytest.approx([0, 5])
    m.maximize(x)
    m.then_minimize(lf.piecewise(x, [0, 4], [0, 8]))
    assert m.solve().objectives == pytest.approx([4, 8])
    m.maximize(x / (y + 2))
    m.then_maximize(y, tolerance=0.5)
    assert m.solve().objectives == pytest.approx([1.75, 2])
    with pytest.raises(lf.LinformError, match="cannot hold a ratio"):
        m.solve(exact=True)
    m.maximize(x + y)
    m.then_minimize(y / (x + 1))
    assert m.solve().objectives == m.solve(exact=True).objectives == pytest.approx([10, 3 / 8])


def test_a_lazy_row_that_cuts_off_an_earlier_optimum_starts_the_ranking_again():
    m, x, y = ranked(tolerance=0.1)
    answers = [None, x + y <= 8]
    s = m.solve(lazy=lambda point: answers.pop(0) if answers else None)
    assert s.status == "optimal" and s.objectives == pytest.approx([7.2, 0.2])


def test_the_ranking_is_printed_copied_and_reset():
    m, x, y = ranked(tolerance=0.1)
    assert "then minimize, giving up at most 10% of the objective before\n  y\n" in repr(m)
    assert r"\text{then minimize} & \mathit{y}" in m._repr_latex_()
    assert "objectives 9 then 2" in repr(m.solve()) and "Stage 2: optimal, objective 2" in str(m.solve())
    for twin in (m.copy(), m.relaxed(), pickle.loads(pickle.dumps(m))):
        assert twin.solve().objectives == [9, 2]
    assert pickle.loads(pickle.dumps(m.solve())).stages[1]["y"] == 2
    assert lf.sweep(lambda share: ranked(tolerance=share)[0], [0.1])[0].objectives == [9, 2]
    m.remove(y)
    assert m.solve().objectives == pytest.approx([m.solve()[x], 0])
    m.minimize(x)
    s = m.solve()
    assert s.objectives == [0] and s.stages == [s]


def test_no_objective_is_dropped_silently(tmp_path):
    m, _, _ = ranked()
    with pytest.raises(lf.LinformError, match="2 ranked objectives"):
        m.compile()
    with pytest.raises(lf.LinformError, match="one objective"):
        m.write(tmp_path / "ranked.lp", portable=True)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("tolerance", [-0.1, math.nan, math.inf, "1%", None, True])
def test_a_bad_tolerance_leaves_the_ranking_as_it_was(tolerance):
    m, x, _ = ranked()
    with pytest.raises(lf.LinformError, match="tolerance must be"):
        m.then_maximize(x, tolerance)
    assert len(m.solve().objectives) == 2


def test_a_later_objective_needs_a_first():
    m = lf.Model()
    x = m.variable(lb=1)
    with pytest.raises(lf.LinformError, match=r"m\.minimize or m\.maximize first"):
        m.then_minimize(x)
    m.minimize(0)
    m.then_minimize(x)
    assert m.solve().objectives == [0, 1]


@pytest.mark.parametrize("flags", [[], ["--exact"]])
def test_the_command_line_solves_a_ranked_file(tmp_path, capsys, flags):
    m, x, y = ranked(tolerance=0.1)
    m.add(lf.implies(m.variable("on", lb=1, kind="binary"), x <= 6), "cap")
    m.add(lf.sos2([x, y]), "set")
    source, output = str(tmp_path / "ranked.lp"), tmp_path / "ranked.json"
    m.write(source)
    assert main(["solve", source, "--output", str(output), *flags]) == 0
    assert "9 then 3" in capsys.readouterr().out
    saved = json.loads(output.read_text())
    assert (saved["objectives"], saved["variables"]["y"], saved["activities"]["room"]) == ([9, 3], 3, 9)
    m.add(y >= 11, "much")
    m.write(source)
    assert main(["solve", source, *flags]) != 0 and "much: y >= 11" in capsys.readouterr().out


@pytest.mark.parametrize("exact", [False, True])
def test_parameters_and_edits_reach_later_objectives_and_lazy_rows(exact):
    m, x, y = ranked()
    price = m.parameter("price", 1.0)
    m.then_maximize(price * x + price, tolerance=0.5)
    for price.value in (1, 2):
        s = m.solve(lazy=lambda point: x <= 3 * price, exact=exact)
        assert s.objectives == pytest.approx([10, 10 - 3 * price.value, (3 * price.value + 1) * price.value])
    m.objective += y
    assert m.solve(exact=exact).objectives == pytest.approx([20, 10, 2])
