"""The loaded engine: its factors against NumPy, and the calls that branch and cut relies on."""

import numpy as np
import pytest
import scipy.sparse

from linform.backends import Settings
from linform.backends._contract import AT_LOWER, BASIC
from linform.backends.simplex._lp.warm_start import load
from linform.backends.simplex._revised.codes import STATUSES
from linform.transforms import LP
from support.proofs import INF, answer_to, changed, selected


def boxed_problem(seed, rows, density):
    """Feasible and bounded, with twice as many columns as rows."""
    random = np.random.default_rng(seed)
    matrix = random.normal(size=(rows, 2 * rows)) * (random.random((rows, 2 * rows)) < density)
    centre = matrix @ random.uniform(0, 4, 2 * rows)
    return LP.General(random.normal(size=2 * rows), matrix, centre - random.choice([0, 1], rows), centre, 0, 4)


def run(engine, limit=10**6, cutoff=INF):
    return STATUSES.get(engine.solve(limit, cutoff), "cutoff")


def assert_inverts_its_basis(engine, lp):
    basic = [engine.basic_variable(position) for position in range(engine.rows)]
    inverse = np.zeros((engine.rows, engine.rows))
    index, value = np.empty(engine.rows, np.int32), np.empty(engine.rows)
    for position in range(engine.rows):
        count = engine.inverse_row(position, index, value)
        inverse[position, index[:count]] = value[:count]
    expected = np.linalg.inv(np.hstack([lp.A.toarray(), -np.eye(engine.rows)])[:, basic])
    assert abs(inverse - expected).max() <= 1e-9 * abs(expected).max()


def assert_solves_as_a_fresh_engine(engine, lp):
    fresh = answer_to(lp)
    assert run(engine) == fresh.status
    assert fresh.x is None or engine.objective() == pytest.approx(lp.c @ fresh.x, abs=1e-6)


shapes = pytest.mark.parametrize(
    ("rows", "density"), [(1, 1), (14, 1), (40, 0.1), pytest.param(400, 0.006, marks=pytest.mark.compiled)]
)


@shapes
def test_fresh_factors_invert_any_basis_and_repair_a_singular_one(rows, density):
    lp, random = boxed_problem(0, rows, density), np.random.default_rng(0)
    engine = load(lp, Settings())
    # Too few, enough, and too many basic variables, with dependent ones among them.
    for count in (0, rows // 2, rows, rows, 2 * rows, 3 * rows):
        codes = np.where(random.permutation(3 * rows) < count, BASIC, AT_LOWER).astype(np.int8)
        engine.set_basis(codes[: 2 * rows], codes[2 * rows :])
        assert_inverts_its_basis(engine, lp)
    assert_solves_as_a_fresh_engine(engine, lp)


@shapes
@pytest.mark.parametrize("primal", [False, True])
def test_updated_factors_invert_the_bases_on_the_way(rows, density, primal):
    lp = boxed_problem(1, rows, density)
    engine = load(lp, Settings())
    engine.prefer_primal = primal
    for _ in range(8):
        run(engine, 1 + rows // 6)
        assert_inverts_its_basis(engine, lp)


@shapes
def test_restore_takes_back_bounds_and_pivots(rows, density):
    lp, random = boxed_problem(2, rows, density), np.random.default_rng(2)
    engine = load(lp, Settings())
    assert run(engine) == "optimal"
    best = engine.objective()
    engine.save()
    for _ in range(6):
        upper = np.where(random.random(2 * rows) < 0.1, 1.5, 4.0)
        engine.set_all_bounds(lp.lb, upper)
        assert_solves_as_a_fresh_engine(engine, changed(lp, ub=upper))
        engine.restore()
        assert run(engine, 0) == "optimal"
        assert engine.objective() == pytest.approx(best)
    assert_inverts_its_basis(engine, lp)


def test_restore_brings_back_a_huge_bound():
    engine = load(LP.General([-1], [[1]], 0, INF, 0, 1e12), Settings())
    engine.save()
    engine.set_bounds(0, 0, 5)
    assert (run(engine), engine.objective()) == ("optimal", -5)
    engine.restore()
    assert (run(engine), engine.objective()) == ("optimal", -1e12)


def test_rows_come_and_go():
    lp, everything = boxed_problem(3, 24, 0.3), slice(None)
    engine, later = load(selected(lp, slice(12), everything), Settings()), selected(lp, slice(12, 24), everything)
    assert run(engine) == "optimal"
    engine.add_rows(later.A, later.row_lb, later.row_ub)
    assert_solves_as_a_fresh_engine(engine, lp)
    dropped = np.arange(24) % 3 == 0
    engine.delete_rows(dropped)
    assert_solves_as_a_fresh_engine(engine, selected(lp, ~dropped, everything))


def test_a_cutoff_stops_early_and_only_when_it_is_true():
    lp = boxed_problem(4, 30, 0.3)
    engines = [load(lp, Settings()) for _ in range(3)]
    assert run(engines[0]) == "optimal"
    best = engines[0].objective()
    assert run(engines[1], cutoff=best + 1e-6) == "optimal"
    assert run(engines[2], cutoff=best - 5) == "cutoff"
    assert best - 5 <= engines[2].objective() <= best
    assert engines[2].iterations < engines[0].iterations


def test_wrong_shapes_and_indices_are_refused():
    engine = load(boxed_problem(5, 3, 1), Settings())
    for call in (lambda: engine.set_bounds(6, 0, 1), lambda: engine.set_cost(-1, 0), lambda: engine.basic_variable(3)):
        with pytest.raises(IndexError):
            call()
    with pytest.raises(ValueError, match="5 entries where 6"):
        engine.get_x(np.empty(5))
    with pytest.raises(ValueError, match="7 entries where 6"):
        engine.add_rows(scipy.sparse.csr_array(np.ones((1, 7))), np.zeros(1), np.zeros(1))
    with pytest.raises(ValueError, match="nothing to restore"):
        engine.restore()
    assert run(engine) == "optimal"
