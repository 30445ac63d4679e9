import itertools
import pickle
from fractions import Fraction

import numpy as np
import pytest

import linform as lf
from linform.backends import conformance
from linform.backends.textbook import Pivot
from support.exact import exact_answer, random_problem

RULES = ["dantzig", "bland"]
BEALE = lf.LP.General(
    [-0.75, 20, -0.5, 6], [[0.25, -8, -1, 9], [0.5, -12, -0.5, 3], [0, 0, 1, 0]], row_ub=[0, 0, 1], lb=0
)


def klee_minty(n):
    m = lf.Model()
    x = [m.variable(lb=0) for _ in range(n)]
    for i in range(n):
        m.add(x[i] + sum(2 ** (i - j + 1) * x[j] for j in range(i)) <= 5 ** (i + 1))
    m.maximize(sum(2 ** (n - 1 - j) * x[j] for j in range(n)))
    return m


@pytest.mark.parametrize("case", conformance.CASES)
def test_conformance(case):
    conformance.check("textbook", case)


@pytest.mark.parametrize("n", range(2, 11))
def test_klee_minty_visits_every_vertex(n):
    s = klee_minty(n).solve("textbook")
    assert (s.objective, s.iterations, len(s.trace)) == (5**n, 2**n - 1, 2**n - 1)
    assert len({pivot.vertex for pivot in s.trace}) == 2**n - 1
    assert s.trace[0].vertex == (0,) * n


@pytest.mark.parametrize("rule", RULES)
def test_beale_ends_at_its_optimum(rule):
    result = lf.solve(BEALE, "textbook", options={"rule": rule}, time_limit=60)
    assert (result.status, result.objective) == ("optimal", -1.25)
    assert result.trace[0].step == 0


def test_dantzigs_rule_is_left_alone_until_it_cycles():
    bases = [pivot.basis for pivot in lf.solve(BEALE, "textbook").trace]
    assert bases[0] == bases[6] == (3, 4, 5, 6)
    assert len(set(bases[:6])) == 6


def test_the_pivots_of_a_small_problem():
    lp = lf.LP.Inequality([-4, -3], [[1, 1], [1, 0], [-1, 0], [0, -1]], [6, 4, 0, 0], offset=1)
    trace = lf.solve(lp, "textbook").trace
    assert trace == [Pivot(2, (2, 3), (0, 0), (4, 3), 2, 1, 4, 1), Pivot(2, (1, 3), (4, 0), (-4, 3), 3, 0, 2, -15)]
    assert str(trace).splitlines() == [
        "pivot  phase  basis   vertex  multipliers  leaving  entering  step  objective",
        "    1      2  (2, 3)  (0, 0)  (4, 3)             2         1     4          1",
        "    2      2  (1, 3)  (4, 0)  (-4, 3)            3         0     2        -15",
        "  end      2  (0, 1)  (4, 2)  (-3, -1)                                    -21",
    ]
    assert trace._repr_html_().count("<tr>") == 4
    assert str(pickle.loads(pickle.dumps(trace))) == str(trace)


def test_a_decimal_means_what_it_says():
    m = lf.Model()
    x, y = m.variable(lb=0, ub=0.1), m.variable(lb=0, ub=0.2)
    m.maximize(x + y)
    assert [pivot.step for pivot in m.solve("textbook").trace] == [Fraction(1, 10), Fraction(1, 5)]
    # In doubles, 0.1 + 0.2 is above 0.3.
    m.add([x >= 0.1, y >= 0.2, x + y <= 0.3])
    assert m.solve("textbook").status == "optimal"


def test_phase_one_starts_from_the_violation_at_the_origin():
    result = lf.solve(lf.LP.Inequality([1, 3], [[-1, -2], [-2, -1], [-1, 0], [0, -1]], [-4, -5, 0, 0]), "textbook")
    phases = [pivot.phase for pivot in result.trace]
    assert phases == sorted(phases) and set(phases) == {1, 2}
    assert (result.trace[0].vertex, result.trace[0].objective, result.objective) == ((0, 0), 9, 4)


@pytest.mark.parametrize("rule", RULES)
def test_every_pivot_follows_the_rules(rule):
    checked = 0
    for seed in range(60):
        random = np.random.default_rng(seed)
        A = np.vstack([random.integers(-3, 4, (5, 3)), np.eye(3, dtype=int), -np.eye(3, dtype=int)])
        b, c = np.append(random.integers(-2, 7, 5), [4] * 6), random.integers(-5, 6, 3)
        trace = lf.solve(lf.LP.Inequality(c, A, b), "textbook", options={"rule": rule}).trace
        A, b, c = (part.astype(object) for part in (A, b, c))
        pivots = [pivot for pivot in trace if pivot.phase == 2]
        for pivot, following in itertools.pairwise(pivots):
            basis, x = list(pivot.basis), np.array(pivot.vertex)
            assert (A @ x <= b).all() and (A[basis] @ x == b[basis]).all()
            assert (np.array(pivot.multipliers) @ A[basis] == c).all() and pivot.objective == c @ x
            multiplier = pivot.multipliers[basis.index(pivot.leaving)]
            positive = [value for value in pivot.multipliers if value > 0]
            assert multiplier == (positive[0] if rule == "bland" else max(positive))
            assert set(following.basis) == set(basis) - {pivot.leaving} | {pivot.entering}
            assert following.objective == pivot.objective - multiplier * pivot.step
            checked += 1
    assert checked > 30


@pytest.mark.parametrize("rule", RULES)
def test_it_agrees_with_elimination(rule):
    for seed in range(200):
        lp = random_problem(seed)
        status, value = exact_answer(lp)
        result = lf.solve(lp, "textbook", options={"rule": rule})
        assert result.status == status, seed
        assert value is None or result.objective == pytest.approx(value, abs=1e-12), seed


def test_what_it_cannot_do_is_refused():
    with pytest.raises(ValueError, match=r"at most 100 columns and 300 rows.*'simplex'"):
        lf.solve(lf.LP.General(np.ones(101), [], lb=0), "textbook")
    with pytest.raises(lf.LinformError, match="Did you mean 'bland'"):
        lf.solve(BEALE, "textbook", options={"rule": "Bland"})
    with pytest.raises(lf.NoValueError, match="textbook"):
        _ = klee_minty(2).solve().trace


def test_a_time_limit_keeps_the_vertex_reached():
    s = klee_minty(20).solve("textbook", time_limit=0.05)
    assert s.status == "time_limit" and s.feasible


def test_verbose_prints_the_table(capsys):
    s = klee_minty(2).solve("textbook", verbose=True)
    assert capsys.readouterr().out == f"{s.trace}\n"
