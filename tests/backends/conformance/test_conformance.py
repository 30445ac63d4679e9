"""The conformance suite, on our backends and on a third party's."""

import os
import subprocess
import sys
import textwrap

import pytest

from linform.backends import Status
from linform.backends.conformance import CASES, check
from support.backends import OPTIONAL, SOLVERS, Tampering

THIRD_PARTY = """
    from scipy.optimize import linprog

    from linform.backends import Answer, Capabilities, Status

    class Linprog:
        capabilities = Capabilities(form="standard")

        def solve(self, lp, settings):
            if reason := settings.stop():
                return Answer(status=reason)
            found = linprog(lp.c, A_eq=lp.A, b_eq=lp.b, options={"presolve": False})
            if found.status == 0:
                return Answer(status=Status.optimal, x=found.x, duals=found.eqlin.marginals)
            return Answer(status={2: Status.infeasible, 3: Status.unbounded}.get(found.status, Status.numerical_error))

    backend = Linprog()
"""


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("backend", [*SOLVERS, "textbook", *OPTIONAL], indirect=True)
def test_conformance(backend, case):
    check(backend, case)


def test_third_party_through_an_entry_point(tmp_path):
    (tmp_path / "acme.py").write_text(textwrap.dedent(THIRD_PARTY))
    information = tmp_path / "acme-1.0.dist-info"
    information.mkdir()
    (information / "METADATA").write_text("Metadata-Version: 2.1\nName: acme\nVersion: 1.0\n")
    (information / "entry_points.txt").write_text("[linform.backends]\nacme = acme:backend\nbroken = absent:backend\n")

    def conformance(name):
        command = [sys.executable, "-m", "linform.backends.conformance", name]
        return subprocess.run(
            command,
            env=os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), *sys.path])},
            capture_output=True,
            text=True,
        )

    passed, failed = conformance("acme"), conformance("broken")
    assert passed.stdout == f"acme passes {len(CASES)} of {len(CASES)} cases.\n", passed.stderr
    assert failed.returncode == 1 and "'broken' failed to load (ModuleNotFoundError" in failed.stderr


@pytest.mark.parametrize(
    ("change", "case"),
    [
        (lambda lp, answer: {"duals": -answer.duals}, "maximum_and_its_duals"),
        (lambda lp, answer: {"x": answer.x + 1e-3}, "redundant_equalities"),
        (lambda lp, answer: {"row_basis": 0 * answer.row_basis}, "maximum_and_its_duals"),
        (lambda lp, answer: {"farkas": 0 * lp.row_lb.clip(-1, 1) - 1}, "infeasible"),
        (lambda lp, answer: {"status": Status.infeasible}, "knapsack"),
        (lambda lp, answer: print("chatter") or {}, "silence"),
    ],
)
def test_the_suite_fails_a_faulty_backend(change, case):
    with pytest.raises(AssertionError, match=f"1 of 1 conformance cases failed:\n  {case}"):
        check(Tampering(change), case)
