"""Backends are found by name."""

import pytest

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
