"""The feed example, against SciPy on matrices made straight from its files."""

import runpy

import numpy as np
import pytest
import scipy.optimize

from support.data import ROOT

pd = pytest.importorskip("pandas")
pytest.importorskip("matplotlib")


def test_feed_matches_scipy(tmp_path, capsys):
    feed = runpy.run_path(str(ROOT / "examples" / "feed.py"))
    ingredients, nutrients, families = (
        pd.read_csv(feed["DATA"] / f"feed_{name}.csv") for name in ("ingredients", "nutrients", "families")
    )
    tonnes, unit = np.array(list(feed["ORDERS"].values())), dict(zip(feed["ORDERS"], np.eye(3), strict=True))
    rows = [(np.kron(each, np.ones(len(ingredients))), 1, 1) for each in unit.values()]
    rows += [(np.kron(unit[name], ingredients[what]), *ends) for name, what, *ends in nutrients.to_numpy()]
    rows += [(np.kron(unit[name], ingredients.family == what), *ends) for name, what, *ends in families.to_numpy()]
    rows += [(np.kron(tonnes, ingredients.ingredient == name), 0, most) for name, most in feed["STOCK"].items()]
    expected = scipy.optimize.milp(
        np.kron(tonnes, ingredients.price),
        constraints=scipy.optimize.LinearConstraint(*map(np.array, zip(*rows, strict=True))),
        bounds=(0, np.tile(ingredients.max_share, 3)),
    )
    assert feed["main"]("simplex", tmp_path) == pytest.approx(expected.fun)
    plan = pd.read_csv(tmp_path / "feed.csv")
    assert plan[list(feed["ORDERS"])].sum().tolist() == pytest.approx([100] * 3, abs=0.1)
    assert plan.price @ plan.tonnes == pytest.approx(expected.fun, rel=1e-3)
    assert "A point of leeway saves" in capsys.readouterr().out
    assert (tmp_path / "feed.png").read_bytes().startswith(b"\x89PNG")
