"""One problem in SCIP."""

import contextlib
import functools
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pyscipopt

from linform.backends._adapter.arrays import INFINITY, Arrays
from linform.backends._adapter.session import Session
from linform.backends._adapter.stopping import watched
from linform.backends._contract import Answer, Settings, Status
from linform.backends.scip import _linear
from linform.backends.scip._problem import Problem

NAMES = {
    Status.optimal: "optimal gaplimit",
    Status.infeasible: "infeasible",
    Status.unbounded: "unbounded inforunbd",
    Status.time_limit: "timelimit",
    Status.node_limit: "nodelimit totalnodelimit stallnodelimit",
    Status.interrupted: "userinterrupt memlimit sollimit bestsollimit restartlimit primallimit duallimit",
}
STATUSES = {name: status for status, names in NAMES.items() for name in names.split()}


class ScipSession(Session):
    def __init__(self, cleanup: contextlib.ExitStack, settings: Settings) -> None:
        super().__init__(cleanup, settings)
        self.options: dict[str, Any] = {}
        self.lp: Any = None

    @functools.cached_property
    def model(self) -> Any:
        """Made on first use, since it takes longer than a small LP does."""
        model = pyscipopt.Model()
        self.cleanup.callback(model.freeProb)
        model.hideOutput()
        return model

    def defaults(self) -> Mapping[str, Any]:
        return dict(self.model.getParams())

    def set(self, name: str, value: Any) -> None:
        self.options[name] = value

    def check(self, name: str, value: Any) -> None:
        try:
            self.model.setParam(name, value)
        except TypeError as error:
            raise ValueError("it takes one character") from error

    def load(self, arrays: Arrays) -> None:
        if arrays.linear:
            self.lp = _linear.load(arrays, self.basis)
            return
        if self.start is not None:
            # By default a start is ignored if it leaves out most of the variables.
            self.options.setdefault("heuristics/completesol/maxunknownrate", 1.0)
        self.model.setParams(self.options)
        # Some options are read only when a problem is made.
        self.model.freeProb()
        self.model.createProbBasic()
        self.problem = Problem(self.model, arrays)
        if self.start is not None:
            # Each indicator has a slack of SCIP's own, for which the start has no value.
            self.problem.suggest(self.start, whole=not (np.isnan(self.start).any() or arrays.conditions))

    def run(self) -> Answer:
        if self.lp is not None:
            return _linear.solve(self.lp, self.options, self.settings)
        model = self.model
        model.setParam("limits/time", min(self.settings.remaining(), INFINITY))
        show_log = self._log() if self.settings.verbose else lambda: None
        try:
            watched(model.optimizeNogil, self.settings, self._interrupt, show_log)
        except Exception as error:  # PySCIPOpt has no class of its own for these.
            if "error in LP solver" not in str(error):
                raise
            return Answer(status=Status.numerical_error, message="an error in its LP solver")
        show_log()
        name = model.getStatus()
        answer = Answer(status=STATUSES.get(name, Status.numerical_error), message=name, bound=model.getDualbound())
        if model.getStage() >= pyscipopt.SCIP_STAGE.PRESOLVING:
            answer.iterations, answer.nodes = model.getNLPIterations(), model.getNTotalNodes()
        if answer.status is not Status.unbounded:
            answer.x = self.problem.best_point()
        return answer

    def _interrupt(self) -> None:
        """PySCIPOpt's request alone would wait for the end of a relaxation."""
        if self.model.getStage() == pyscipopt.SCIP_STAGE.SOLVING:
            self.problem.interrupt_relaxation()
        if self.model.getStage() in (pyscipopt.SCIP_STAGE.PRESOLVING, pyscipopt.SCIP_STAGE.SOLVING):
            self.model.interruptSolve()

    def _log(self) -> Callable[[], None]:
        """A function that prints what is new in the log. SCIP cannot call Python while it runs without the GIL."""
        path = Path(self.cleanup.enter_context(tempfile.TemporaryDirectory(prefix="linform-"))) / "scip.log"
        self.model.setLogfile(str(path))
        self.cleanup.callback(self.model.setLogfile, None)
        log = self.cleanup.enter_context(path.open(errors="replace"))
        return lambda: print(log.read(), end="", flush=True)
