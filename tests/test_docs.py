"""The manual is true: its code runs, prints what it shows, and its links lead somewhere.

`make docs` checks the rest: the anchors of the links, the navigation and the gallery.
"""

import importlib
import re

import pytest

from support import interface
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


@pytest.fixture(scope="module")
def reference():
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(ROOT / "docs" / "site")
        return importlib.import_module("reference")


def test_every_public_name_is_in_the_reference_with_a_docstring(reference):
    entries = reference.everything()
    assert [path for path, entry in entries.items() if not entry.text] == []
    # What users are handed is listed under its class.
    classes = {entry.thing: path for path, entry in entries.items() if entry.kind == "class"}
    calls = {call: classes[cls] for call, cls in interface.handed_out().items() if cls in classes}
    missing = []
    for name in interface.describe():
        owner, _, member = name.rpartition(".")
        owner = calls.get(owner, owner)
        if name.startswith("command line") or (name.endswith(("()", "]")) and owner in entries) or name in calls:
            continue
        if member.startswith("__"):
            spelling = reference.OPERATORS[member.strip("_").removeprefix("r")]
            cls = entries[owner].thing
            found = getattr(cls, member) is None or spelling in reference.operators(cls)
        else:
            found = f"{owner}.{member}" in entries
        missing += [] if found else [name]
    assert missing == []


def test_the_reference_shows_no_private_path(reference):
    summary, pages = reference.pages()
    assert "{py:method} solve(backend='highs', *, form='general'" in pages["linform.Model"]
    assert re.findall(r"linform[\w.]*\._\w+", "\n".join([summary, *pages.values()])) == []


def test_a_list_of_arguments_is_complete(reference):
    wrong = {}
    for path, entry in reference.everything().items():
        listed = reference.items(dict(reference.SECTION.findall(entry.text)).get("Args", ""))
        if listed:
            taken = {word.partition("=")[0] for word in interface.parameters(entry.thing)} - {"*", "**unknown"}
            wrong[path] = taken ^ set(listed)
    assert len(wrong) > 5
    assert {path: names for path, names in wrong.items() if names} == {}
