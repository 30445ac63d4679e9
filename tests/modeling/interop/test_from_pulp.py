"""A PuLP problem means the same as a model. These tests run on PuLP 3 and on PuLP 4."""

import math

import numpy as np
import pulp
import pytest

import linform as lf

PULP_3 = pulp.__version__.startswith("3.")
only_pulp_3 = pytest.mark.skipif(not PULP_3, reason="PuLP 4 does not let a problem get into this state")


def solved_by_pulp(problem):
    """The optimum by PuLP's own route to HiGHS, or None."""
    outcome = problem.solve(pulp.HiGHS(msg=False, gapRel=0))
    optimal = outcome == pulp.LpStatusOptimal if PULP_3 else outcome.status == pulp.LpSolveStatus.Optimal
    return (0 if problem.objective is None else problem.objective.valueOrDefault()) if optimal else None


def small():
    problem = pulp.LpProblem("plan", pulp.LpMaximize)
    x, y = problem.add_variable("x 1", -2, 4.5, "Integer"), problem.add_variable("y", cat="Binary")
    z = problem.add_variable("z")
    problem += 2 * x + y - z + 3
    problem += x + y + 1 <= 4.5, "cap"
    problem += z >= x - 10
    problem += z + y == -5, "link"
    return problem, x, y, z


@pytest.mark.filterwarnings("error")
def test_names_sense_constant_bounds_and_kinds():
    problem, *_ = small()
    m = lf.from_pulp(problem)
    assert m.name == "plan" and [row.name for row in m.list_constraints()] == ["cap", "_C1", "link"]
    assert [(v.name, v.lb, v.ub, v.kind) for v in m.list_variables()] == [
        ("x_1", -2, 4.5, "integer"),
        ("y", 0, 1, "binary"),
        ("z", -math.inf, math.inf, "continuous"),
    ]
    assert m["cap"].rhs == 3.5
    assert m.solve().objective == solved_by_pulp(problem) == 14


@pytest.mark.parametrize("seed", range(25))
def test_random_problems_beside_pulps_own_solve(seed):
    random = np.random.default_rng(seed)
    problem = pulp.LpProblem("random", [pulp.LpMinimize, pulp.LpMaximize][seed % 2])
    # The names sort in another order than that of their creation.
    x = [
        problem.add_variable(f"x{7 * j}", -j, 9.5, str(random.choice(["Continuous", "Integer", "Binary"])))
        for j in range(6)
    ]

    def expression():
        return pulp.lpSum(int(random.integers(-5, 6)) * x[j] for j in random.integers(6, size=5)) + seed % 4

    problem += expression() + pulp.lpSum(x)
    problem += expression() <= expression()
    problem += expression() + x[0] >= -3, "floor"
    problem += expression() == 2, "balance"
    problem.get_constraint_by_name("floor").changeRHS(-1.5)
    x[1].upBound = 0.5
    m = lf.from_pulp(problem)
    s, expected = m.solve("simplex"), solved_by_pulp(problem)
    if expected is None:
        assert s.status == "infeasible"
    else:
        assert s.objective == pytest.approx(expected, abs=1e-5)
        for variable in x:
            variable.varValue = s[m[variable.name]]
        assert problem.valid(1e-6)


def test_no_objective_before_and_after_pulp_has_solved():
    problem = pulp.LpProblem("find")
    assert lf.from_pulp(problem).solve().objective == 0
    x = problem.add_variable("x", 0, 3)
    problem += x >= 2, "x"
    for _ in range(2):
        m = lf.from_pulp(problem)
        assert [variable.name for variable in m.list_variables()] == ["x"]
        assert m.solve().objective == solved_by_pulp(problem) == 0


def test_an_empty_row_and_crossed_bounds_stay_infeasible():
    problem, x, *_ = small()
    x.lowBound = 5
    assert lf.from_pulp(problem).solve().status == "infeasible"
    problem, *_ = small()
    problem += pulp.lpSum([]) >= 1, "nobody"
    assert lf.from_pulp(problem).solve().status == "infeasible"


def add_set(problem, order, key, members):
    if PULP_3:
        (problem.sos1 if order == 1 else problem.sos2)[key] = members
    else:
        problem.add_sos_group(getattr(pulp._rustcore.SosKind, f"Sos{order}"), key, members)


def test_sets_keep_their_weights_and_every_member():
    problem = pulp.LpProblem("plan", pulp.LpMaximize)
    c, idle, a, b = (problem.add_variable(name, 0, 1) for name in ("c", "idle", "a", "b"))
    problem += 4 * a + b + 3 * c
    problem += a + b + c <= 3, "steps"
    add_set(problem, 2, "steps", {a: 30, b: 10, c: 20, idle: 25})
    m = lf.from_pulp(problem)
    assert repr(m["steps_2"]) == "steps_2: sos2(b, c, idle, a)" and m.solve().objective == 4
    add_set(problem, 1, "one", {a: 1, b: 2})
    assert repr(lf.from_pulp(problem)["one"]) == "one: sos1(a, b)"
    add_set(problem, 2, "tied", {a: 1, b: 1})
    with pytest.raises(ValueError, match=r"set 'tied' of the PuLP problem.*both have the weight 1"):
        lf.from_pulp(problem)


def test_two_variables_of_one_name_are_not_merged():
    problem, x, *_ = small()
    problem += problem.add_variable("x_1") <= x
    with pytest.raises(ValueError, match="2 variables named 'x_1'"):
        lf.from_pulp(problem)


@only_pulp_3
@pytest.mark.parametrize(("field", "value"), [("cat", "integer"), ("cat", "Binary"), ("upBound", math.nan)])
def test_a_variable_with_no_clear_meaning(field, value):
    problem, x, *_ = small()
    setattr(x, field, value)
    with pytest.raises(ValueError, match="variable 'x_1' of the PuLP problem needs"):
        lf.from_pulp(problem)


@only_pulp_3
def test_a_coefficient_that_is_no_number():
    problem, x, *_ = small()
    problem.get_constraint_by_name("cap").expr[x] = math.inf
    with pytest.raises(ValueError, match="constraint 'cap' of the PuLP problem needs finite coefficients"):
        lf.from_pulp(problem)


def test_anything_else():
    with pytest.raises(TypeError, match=r"takes a pulp\.LpProblem, not a str"):
        lf.from_pulp("plan.mps")
