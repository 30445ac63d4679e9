"""The manual is true: its code runs, prints what it shows, and its links lead somewhere."""

import inspect
import re

import pytest

import linform as lf
from support.data import ROOT
from support.manual import BLOCK, run_page

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", [page for page in PAGES if BLOCK.search(page.read_text())], ids=lambda page: page.name)
def test_code_runs_and_prints_what_the_page_shows(page, tmp_path, monkeypatch, capsys):
    run_page(page.read_text(), str(page), tmp_path, monkeypatch, capsys)


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CONTRIBUTING.md"], ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", BLOCK.sub("", page.read_text()))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in PAGES[0].read_text()] == []


@pytest.mark.parametrize("package", ["", ".backends", ".formats", ".transforms"])
def test_every_public_name_has_a_docstring(package):
    module = pytest.importorskip(f"linform{package}")
    public = {name: getattr(module, name) for name in module.__all__}
    public |= {f"LP.{name}": getattr(lf.LP, name) for name in ("General", "Standard", "Inequality")}
    for name, thing in list(public.items()):
        for owner in getattr(thing, "__mro__", ()):
            if owner.__module__.startswith("linform"):
                public |= {f"{name}.{member}": getattr(thing, member) for member in vars(owner) if member[0] != "_"}
    documented = [name for name, thing in public.items() if callable(thing) or isinstance(thing, property)]
    assert len(documented) > 2
    assert [name for name in documented if not inspect.getdoc(public[name])] == []
