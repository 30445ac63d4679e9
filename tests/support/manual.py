"""Runs the code on a page of the manual, and compares what it prints with what the page shows."""

import re
import sys
import types

# A block of Python, and the block of output that directly follows it, if there is one.
BLOCK = re.compile(r"^```python\n(.*?)^```\n(?:\n```output\n(.*?)^```)?", re.DOTALL | re.MULTILINE)


def run_page(text, name, folder, monkeypatch, capsys):
    monkeypatch.chdir(folder)
    monkeypatch.setenv("MPLBACKEND", "agg")
    # Pickling finds a page's functions through their module.
    module = types.ModuleType("manual_page")
    monkeypatch.setitem(sys.modules, module.__name__, module)
    for block in BLOCK.finditer(text):
        padding = "\n" * text.count("\n", 0, block.start(1))
        exec(compile(padding + block[1], name, "exec"), vars(module))
        printed = capsys.readouterr().out
        if block[2] is not None:
            assert printed.split() == block[2].split(), printed
