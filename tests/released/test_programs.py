"""The manual and the examples of each release run unchanged. They are read from the git history."""

import runpy
import subprocess
import sys

import pytest

from support.data import ROOT
from support.manual import BLOCK, run_page

RELEASES = ["31c7a30"]


def git(*arguments):
    return subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True, encoding="utf-8", check=True).stdout


def released(suffix, *places):
    """One test parameter for each such file of each release, with its name and its text."""
    for release in RELEASES:
        try:
            names = git("ls-tree", "-r", "--name-only", release, *places).split()
        except (OSError, subprocess.CalledProcessError):
            yield pytest.param("", "", marks=pytest.mark.skip(reason=f"this copy has no git history with {release}"))
            continue
        for name in names:
            if name.endswith(suffix) and (suffix != ".md" or BLOCK.search(git("show", f"{release}:{name}"))):
                yield pytest.param(name, git("show", f"{release}:{name}"), id=f"{release}:{name}")


EXAMPLES = list(released(".py", "examples"))


@pytest.mark.parametrize(("name", "text"), list(released(".md", "README.md", "docs")))
def test_the_manual_prints_what_it_showed(name, text, tmp_path, monkeypatch, capsys):
    run_page(text, name, tmp_path, monkeypatch, capsys)


@pytest.mark.parametrize(("name", "text"), EXAMPLES)
def test_the_examples_run(name, text, tmp_path, monkeypatch, capsys):
    # Examples import each other.
    (tmp_path / "examples").mkdir()
    for other, source in (*(example.values for example in EXAMPLES), (name, text)):
        (tmp_path / other).write_text(source, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path / "examples")
    monkeypatch.setenv("MPLBACKEND", "agg")
    monkeypatch.setattr(sys, "argv", [name])
    runpy.run_path(name, run_name="__main__")
    assert capsys.readouterr().out
