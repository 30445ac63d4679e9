"""A solve that starts from the last basis proves its answer, whatever was edited, and takes fewer iterations."""

import numpy as np
import pytest

from linform.backends._contract import Memory
from linform.transforms import LP
from support.proofs import INF, answer_to, assert_proved, changed, selected
from support.reductions import around, random_lp


class Editor:
    """Shows the backend some of the rows and columns of a problem, whose indices serve as their keys."""

    def __init__(self, lp):
        self.whole, self.memory = lp, Memory()
        self.rows, self.columns = (np.ones(size, bool) for size in lp.A.shape)

    def solve(self, **arguments):
        rows, columns = np.flatnonzero(self.rows), np.flatnonzero(self.columns)
        self.memory.row_keys, self.memory.column_keys = rows, columns
        self.lp = selected(self.whole, rows, columns)
        return answer_to(self.lp, memory=self.memory, **arguments)

    def edit(self, kind, random):
        lp, (rows, columns) = self.whole, self.whole.A.shape
        row, column = np.arange(rows) == random.integers(rows), np.arange(columns) == random.integers(columns)
        lower, upper = around(random, random.integers(-2, 3, 1).astype(float), [0, 1, 5, 50, INF, INF])
        if kind == "bound":
            self.whole = changed(lp, lb=np.where(column, lower, lp.lb), ub=np.where(column, upper, lp.ub))
        elif kind == "side":
            self.whole = changed(lp, row_lb=np.where(row, lower, lp.row_lb), row_ub=np.where(row, upper, lp.row_ub))
        elif kind == "cost":
            self.whole = changed(lp, c=np.where(column, random.integers(-5, 6), lp.c))
        elif kind == "entry":
            self.whole = changed(lp, A=np.where(np.outer(row, column), random.integers(-2, 3), lp.A.toarray()))
        elif kind == "row":
            self.rows = self.rows ^ row
        elif kind == "last row":
            self.rows[-1] ^= True
        elif (self.columns ^ column).any():
            self.columns = self.columns ^ column


KINDS = ("bound", "side", "cost", "entry", "row", "last row", "column")


def covering():
    random = np.random.default_rng(0)
    matrix = random.uniform(1, 9, (40, 80)) * (random.random((40, 80)) < 0.2)
    return LP.General(random.uniform(1, 9, 80), matrix, random.uniform(5, 9, 40), INF, 0, 50)


@pytest.mark.parametrize("seed", range(30))
def test_any_sequence_of_edits_is_solved(seed):
    random, editor = np.random.default_rng(seed), Editor(random_lp(seed, 14))
    for _ in range(25):
        method = random.choice(["dual", "primal"])
        if random.random() < 0.2:
            editor.solve(method=method, iteration_limit=random.integers(3), presolve=True)
        else:
            answer = editor.solve(method=method, presolve=True)
            assert_proved(editor.lp, answer)
        editor.edit(random.choice(KINDS), random)


@pytest.mark.parametrize("kind", KINDS)
def test_an_edit_costs_a_fraction_of_a_cold_solve(kind):
    random, editor = np.random.default_rng(1), Editor(covering())
    cold = editor.solve().iterations
    assert editor.solve().iterations == 0
    warm = []
    for _ in range(6):
        editor.edit(kind, random)
        warm.append(editor.solve().iterations)
    assert np.median(warm) <= cold / 2


@pytest.mark.parametrize("presolve", [False, True])
def test_a_solve_that_hit_its_limit_is_taken_up_again(presolve):
    editor = Editor(changed(covering(), lb=np.append(50, np.zeros(79))))
    cold = Editor(editor.whole).solve(presolve=presolve).iterations
    assert editor.solve(presolve=presolve, iteration_limit=cold - 3).status == "iteration_limit"
    answer = editor.solve()
    assert_proved(editor.lp, answer)
    assert answer.iterations < cold / 2


@pytest.mark.parametrize("part", ["rows", "columns"])
def test_removing_an_active_duplicate_takes_no_iteration(part):
    """A second copy of a row or column takes over from the first, by the pivot that its removal makes."""
    lp = covering()
    rows, columns = np.arange(40), np.arange(80)
    twice = selected(lp, np.tile(rows, 2), columns) if part == "rows" else selected(lp, rows, np.tile(columns, 2))
    editor = Editor(twice)
    first = editor.solve()
    getattr(editor, part)[np.flatnonzero(first.duals if part == "rows" else first.x)[:5]] = False
    second = editor.solve()
    assert second.iterations == 0
    assert editor.lp.c @ second.x == pytest.approx(twice.c @ first.x)


def test_a_memory_of_another_problem_does_no_harm():
    memory = Memory(np.arange(3), np.arange(2), "something else")
    for seed in range(20):
        lp = random_lp(seed, 3)
        assert_proved(lp, answer_to(lp, memory=memory))
