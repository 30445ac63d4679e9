import re
from pathlib import Path

FOLDER = Path(__file__).resolve().parents[4] / "backends" / "simplex" / "_integer"


def test_every_parameter_is_used_and_only_where_it_can_be_read():
    """A compiled install hides the header's names from Python, which an interpreted one would never show."""
    used = {True: set(), False: set()}
    for path in FOLDER.rglob("*.py"):
        used[path.with_suffix(".pxd").exists()] |= set(re.findall(r"parameters\.([A-Z_]+)", path.read_text("utf-8")))
    values = {}
    exec((FOLDER / "parameters.py").read_text("utf-8"), values)
    declared = {
        name: kind
        for kind, names in re.findall(r"cdef (\w+) (.*)", (FOLDER / "parameters.pxd").read_text("utf-8"))
        for name in names.split(", ")
    }
    assert declared == {name: "int" if isinstance(values[name], int) else "double" for name in used[True]}
    assert used[False] == set(filter(str.isupper, values)) - used[True]
