"""Each example finds the known optimum on every backend."""

import csv
import itertools
import math
import runpy
import subprocess
import sys

import numpy as np
import pytest
import scipy.optimize

import linform as lf
from support.data import DATA, ROOT, needs_data

every_backend = pytest.mark.parametrize("backend", ["highs", "simplex", "cbc"])


def example(name):
    return runpy.run_path(str(ROOT / "examples" / f"{name}.py"))


@every_backend
@pytest.mark.parametrize(
    ("name", "optimum", "shown"),
    [
        ("transport", 1715, ["-0.20", "2.70"]),
        ("blending", 85.773585, ["37.735849", "62.264151"]),
        ("knapsack", 21, ["promises 22", "gives 19"]),
        ("tangent_planes", 2 * math.sqrt(2), ["(-0.35, 0.00)"]),
    ],
)
def test_known_optima(name, optimum, shown, backend, capsys):
    assert example(name)["main"](backend) == pytest.approx(optimum, abs=1e-5)
    printed = capsys.readouterr().out
    assert [text for text in shown if text not in printed] == []


@every_backend
def test_diet_matches_scipy(backend):
    diet = example("diet")
    content = np.array([[row[food] for food in diet["PRICE"]] for row in diet["CONTENT"].values()])
    needs = np.array([diet["NEED"][nutrient] for nutrient in diet["CONTENT"]])
    expected = scipy.optimize.linprog(list(diet["PRICE"].values()), -content, -needs).fun
    assert diet["main"](backend) == pytest.approx(expected)


@every_backend
def test_fits_match_enumeration(backend, capsys):
    fits = example("fits")
    times, readings = fits["TIMES"], fits["READINGS"]

    def residuals(i, j):
        return readings[i] + (readings[j] - readings[i]) * (times - times[i]) / (times[j] - times[i]) - readings

    # A best line in ℓ1 passes through two points; in ℓ∞ it is parallel to one that does.
    lines = [residuals(i, j) for i, j in itertools.combinations(range(len(times)), 2)]
    assert fits["main"](backend) == pytest.approx(min(np.abs(line).sum() for line in lines))
    assert f"{min(np.ptp(line) / 2 for line in lines):.4f}" in capsys.readouterr().out.splitlines()[1]


@needs_data
@every_backend
def test_the_diet_of_stigler(backend):
    def rows(name):
        with (DATA / "stigler" / name).open(newline="") as lines:
            return list(csv.DictReader(lines))

    need = {row["nutrient"]: float(row["daily_minimum"]) for row in rows("requirements.csv")}
    per_dollar = {nutrient: {row["food"]: float(row[nutrient]) for row in rows("foods.csv")} for nutrient in need}
    m = lf.Model()
    dollars = m.variables("dollars", index=per_dollar["protein_g"], lb=0)
    m.add(per_dollar @ dollars >= need)
    m.minimize(365 * dollars.sum())
    assert m.solve(backend).objective == pytest.approx(39.66, abs=0.005)


@pytest.mark.parametrize(("script", "last"), [("demo.py", "linform.compiled = "), ("knapsack.py simplex", "Best")])
def test_examples_run_as_scripts_from_anywhere(script, last, tmp_path):
    name, *arguments = script.split()
    command = [sys.executable, ROOT / "examples" / name, *arguments]
    finished = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert finished.stdout.splitlines()[-1].startswith(last)


def test_battery_matches_a_model_written_with_matrices(tmp_path, capsys):
    pd = pytest.importorskip("pandas")
    battery = example("battery")
    battery["make_up_prices"](tmp_path / "prices.csv", "2025-10-20", "2025-10-29 23:00")
    price = battery["read_prices"](tmp_path / "prices.csv")
    m, count = lf.Model(), len(price)
    (charge, discharge), stored = m.variables((2, count), lb=0, ub=10), m.variables(count, lb=0, ub=40)
    m.add(stored == np.roll(stored, 1) + 0.88 * charge - discharge)
    m.add(abs(np.diff(discharge - charge)) <= 15)
    m.add(pd.get_dummies(price.index.date).to_numpy().T @ discharge <= 60)
    m.add((np.tri(count) - np.tri(count, k=-168))[167:] @ discharge <= 360)
    m.maximize(price.to_numpy() @ (discharge - charge) - 4 * discharge.sum())
    assert battery["main"]("highs", tmp_path) == pytest.approx(m.solve().objective)
    assert "2025-10-26 00:00:00+02:00 25" in " ".join(capsys.readouterr().out.split())
    assert len(pd.read_csv(tmp_path / "dispatch.csv")) == 241
    assert (tmp_path / "dispatch.png").stat().st_size > 10_000
