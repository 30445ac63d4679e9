"""Each header took effect."""

import importlib
import re

import pytest

import linform
from support.data import ROOT

FOLDERS = {"modeling": "linform", **{name: f"linform.{name}" for name in ("backends", "formats", "transforms")}}
HEADERS = {
    ".".join((package, *header.relative_to(ROOT / folder).with_suffix("").parts)): header
    for folder, package in FOLDERS.items()
    for header in sorted((ROOT / folder).rglob("*.pxd"))
    if header.with_suffix(".py").exists()
}


@pytest.mark.skipif(not getattr(linform, "compiled", True), reason="this install is interpreted")
@pytest.mark.parametrize("name", HEADERS)
def test_header_took_effect(name):
    module = importlib.import_module(name)
    assert not module.__file__.endswith(".py")
    header = HEADERS[name].read_text()
    classes = re.findall(r"^cdef class (\w+)", header, re.MULTILINE)
    functions = re.findall(r"^cp?def (?!class|extern|inline)[^=\n(]*?(\w+)\(", header, re.MULTILINE)
    variables = re.findall(r"^cdef (?:int|double) (\w+)(?:,|$)", header, re.MULTILINE)
    assert classes or functions or variables
    for declared in classes:
        # Only an extension type refuses new attributes.
        with pytest.raises(TypeError, match="immutable type"):
            getattr(module, declared).probe = None
    for declared in functions + variables:
        assert declared in module.__pyx_capi__
