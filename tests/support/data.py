"""The public test models, which live outside the project."""

import csv
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("LINFORM_DATA", ROOT.parent / "shared" / "data"))

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the public test models are absent; set LINFORM_DATA")


def expected(folder):
    """One test parameter per row of the folder's expected.csv, with its "path" added; one skip if it is absent."""
    table = DATA / folder / "expected.csv"
    if not table.exists():
        return [pytest.param(None, marks=pytest.mark.skip(reason=f"the {folder} models are absent; set LINFORM_DATA"))]
    with table.open(newline="") as lines:
        return [
            pytest.param(row | {"path": table.parent / row["file"]}, id=row["file"]) for row in csv.DictReader(lines)
        ]
