"""The gallery: a page for each program in examples/, with what it prints and draws when it is run."""

import ast
import contextlib
import io
import re
import runpy
import shutil
import sys
import tempfile
from pathlib import Path
from unittest import mock

FOLDER = Path(__file__).resolve().parents[2] / "examples"
EXAMPLES = sorted(FOLDER.glob("*.py"))
PICTURES = (".png", ".svg")
# A paragraph of a docstring that shows how to start the program.
USAGE = re.compile(r"^ *(python examples/.*)$", re.MULTILINE)
# The names that capitalising a file's name gets wrong.
TITLES = {"klee_minty": "Klee-Minty cube"}


def block(language, text):
    return f"````{language}\n{text.rstrip()}\n````\n"


def run(example, pictures):
    """Runs it as a script in an empty folder. Returns what it printed, and the names of the pictures that it saved."""
    with (
        tempfile.TemporaryDirectory() as scratch,
        contextlib.chdir(scratch),
        contextlib.redirect_stdout(io.StringIO()) as printed,
        mock.patch.multiple(sys, argv=[str(example)], path=[str(example.parent), *sys.path]),
    ):
        runpy.run_path(str(example), run_name="__main__")
        drawn = [path for path in sorted(Path().rglob("*")) if path.suffix in PICTURES]
        pictures.mkdir(parents=True, exist_ok=True)
        for path in drawn:
            shutil.copy(path, pictures / f"{example.stem}-{path.name}")
    return printed.getvalue(), [f"{example.stem}-{path.name}" for path in drawn]


def page(example, pictures):
    """Its row in the table of examples, and its text."""
    source = example.read_text("utf-8")
    tree = ast.parse(source)
    about = ast.get_docstring(tree) or sys.exit(f"examples/{example.name} needs a docstring, for the gallery.")
    printed, drawn = run(example, pictures)
    title = TITLES.get(example.stem, example.stem.replace("_", " ").capitalize())
    summary = " ".join(about.partition("\n\n")[0].split())
    parts = [f"# {title}", USAGE.sub(lambda usage: block("text", usage[1]), about)]
    parts += ["## Output", block("output", printed), *(f"![Drawn by {example.name}]({name})" for name in drawn)]
    parts += ["## Code", block("python", "\n".join(source.splitlines()[tree.body[0].end_lineno :]).lstrip())]
    preview = "".join(f" [![Its picture](gallery/{name})](gallery/{example.stem}.md)" for name in drawn[:1])
    row = f"| [{title}](gallery/{example.stem}.md) | {summary.replace('|', '&#124;')}{preview} |"
    return row, "\n\n".join(parts)


def pages(pictures):
    """The table of the examples, and the text of each one's page by its name."""
    rows, texts = ["| Example | What it shows |", "|---|---|"], {}
    for example in EXAMPLES:
        row, texts[example.stem] = page(example, pictures)
        rows.append(row)
    return "\n".join(rows), texts
