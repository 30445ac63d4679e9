"""Each parameter is read, and in a way that works compiled: from C if its header declares it, else from Python."""

import re
from pathlib import Path

import pytest

SIMPLEX = Path(__file__).parents[3] / "backends" / "simplex"
PRESOLVE = SIMPLEX / "_lp" / "presolve"
CROSSOVER = SIMPLEX / "_lp" / "crossover"
READERS = {
    SIMPLEX / "_parameters.py": [
        path for name in ("_linalg", "_revised", "_lp") for path in SIMPLEX.glob(f"{name}/*.py")
    ],
    PRESOLVE / "parameters.py": list(PRESOLVE.rglob("*.py")),
    CROSSOVER / "parameters.py": list(CROSSOVER.glob("*.py")),
}


@pytest.mark.parametrize("module", READERS, ids=["simplex", "presolve", "crossover"])
def test_header_declares_what_compiled_modules_read(module):
    def names(pattern, *paths):
        return {name for path in paths for name in re.findall(pattern, path.read_text(encoding="utf-8"))}

    def read(compiled):
        readers = [path for path in READERS[module] if path.with_suffix(".pxd").exists() == compiled]
        return names(r"\bparameters\.([A-Z_]+)", *readers)

    defined, declared = names(r"(?m)^([A-Z_]+) = ", module), names(r"\b[A-Z_]+\b", module.with_suffix(".pxd"))
    assert read(True) == declared
    assert read(False) == defined - declared
