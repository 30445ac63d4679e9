"""Backends are found by name."""

import sys
from importlib.metadata import EntryPoint, version

import pytest

import linform
from linform import BackendError
from linform.backends import Capabilities, _registry, available_backends, register_backend, solve
from linform.transforms import LP
from support.backends import Scripted


def test_registering(monkeypatch):
    monkeypatch.setattr(_registry, "_loaded", {})
    register_backend("mine", Scripted(x=[2]))
    assert available_backends()[-1] == "mine"
    result = solve(LP.Standard([1], [[1]], [2]), "mine")
    assert (result.backend, result.objective) == ("mine", 2)


def test_what_cannot_be_registered():
    odd = Scripted()
    odd.capabilities = Capabilities(form="canonical")
    for name, backend, words in [
        ("highs", Scripted(), "built-in"),
        (Scripted(), "mine", "must be a string"),
        ("mine", Scripted, r"Pass an instance: Scripted\(\)"),
        ("mine", object(), "needs a `capabilities`"),
        ("mine", odd, "unknown form 'canonical'"),
    ]:
        with pytest.raises((TypeError, ValueError), match=words):
            register_backend(name, backend)
    assert "mine" not in available_backends()


@pytest.mark.parametrize("name", _registry.OPTIONAL)
def test_an_optional_backend_that_is_not_installed(name, monkeypatch):
    monkeypatch.setattr(_registry, "_loaded", {})
    monkeypatch.setitem(sys.modules, _registry.OPTIONAL[name], None)
    assert name not in available_backends()
    with pytest.raises(BackendError, match=rf'pip install "linform\[{name}\]"'):
        solve(LP.Standard([1], [[1]], [2]), name)


def test_a_users_own_backend_comes_before_an_optional_one(monkeypatch):
    monkeypatch.setattr(_registry, "_loaded", {})
    point = EntryPoint("scip", "linform.backends.textbook:backend", "linform.backends")
    monkeypatch.setattr(_registry, "_entry_points", lambda: {"scip": point})
    register_backend("gurobi", mine := Scripted(x=[2]))
    assert _registry.find_backend("gurobi")[1] is mine and _registry.find_backend("scip")[1] is point.load()
    assert available_backends().count("gurobi") == available_backends().count("scip") == 1


def test_the_version():
    assert linform.__version__ == version("linform")
