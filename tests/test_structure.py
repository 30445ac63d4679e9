"""The source keeps the shape that docs/architecture.md describes. `make lint` checks the order of the layers."""

import ast
import collections
import graphlib

import grimp
import pytest

from support.data import ROOT

SOURCES = sorted(
    path for name in ("modeling", "backends", "formats", "transforms") for path in (ROOT / name).rglob("*.py")
)
MOST_MODULES = 20
# A number outside this range is a tolerance, or stands for infinity.
SMALLEST_PLAIN, LARGEST_PLAIN = 1e-3, 1e5


def test_no_import_circle_at_run_time():
    graph = grimp.build_graph("linform", exclude_type_checking_imports=True, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) - {module} for module in graph.modules}
    assert len(imports) == len(SOURCES)
    try:
        graphlib.TopologicalSorter(imports).prepare()
    except graphlib.CycleError as error:
        pytest.fail(" <- ".join(error.args[1]))


def test_folders_are_small_and_say_what_they_are_for():
    counts = collections.Counter(path.parent for path in SOURCES)
    assert [folder for folder, count in counts.items() if count > MOST_MODULES] == []
    summaries = {folder: ast.get_docstring(ast.parse((folder / "__init__.py").read_text("utf-8"))) for folder in counts}
    assert [str(folder.relative_to(ROOT)) for folder, summary in summaries.items() if "\n" not in (summary or "")] == []


def test_tolerances_have_names():
    bare = {
        f"{path.relative_to(ROOT)}:{node.lineno}: {node.value}"
        for path in SOURCES
        for function in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(function, ast.FunctionDef | ast.Lambda)
        # The default of an argument is named by that argument.
        for statement in (function.body if isinstance(function.body, list) else [function.body])
        for node in ast.walk(statement)
        if isinstance(node, ast.Constant) and isinstance(node.value, float)
        if node.value and not SMALLEST_PLAIN < node.value < LARGEST_PLAIN
    }
    assert sorted(bare) == []
