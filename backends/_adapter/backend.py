"""One solve on an optional solver: take the licence, load, run, get a certificate, and give the licence back."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from linform.backends._adapter.arrays import INFINITY, arrays_of
from linform.backends._adapter.basis import on_finite_sides, recall, remember
from linform.backends._adapter.session import Session
from linform.backends._adapter.vocabulary import Options, Vocabulary
from linform.backends._contract import Answer, Capabilities, Settings, Status
from linform.backends._support.objective import beyond_cutoff
from linform.transforms._errors import BackendError
from linform.transforms._forms import General

# The simplex method that ends with the certificate of each status.
CERTIFYING = {Status.unbounded: "primal", Status.infeasible: "dual"}


class Adapter:
    """A backend that is made of a solver's session and its vocabulary."""

    def __init__(
        self,
        name: str,
        version: str,
        session: type[Session],
        vocabulary: Vocabulary,
        *,
        discrete: tuple[str, ...] = (),
        licensed: bool = False,
        takes_semicontinuous: bool = True,
    ) -> None:
        """`licensed` says that a solve may take a seat. A solver without `takes_semicontinuous` gets indicators."""
        self.name, self.version, self.licensed = name, version, licensed
        self._session, self._vocabulary, self._takes_semicontinuous = session, vocabulary, takes_semicontinuous
        self.capabilities = Capabilities(
            integer=True,
            methods=tuple(vocabulary.methods),
            threads=vocabulary.threads is not None,
            seed=vocabulary.seed is not None,
            start=True,
            options=None,
            loosening=vocabulary.loosening(),
            discrete=discrete,
        )

    def check_options(self, options: Options) -> None:
        """Raises for a name or a value that the solver does not take."""
        with self._opened(Settings(options=options)) as session:
            self._vocabulary.check(self.name, session, options)

    def solve(self, lp: General, settings: Settings) -> Answer:
        """Minimises `lp`."""
        vocabulary, memory, arrays = self._vocabulary, settings.memory, arrays_of(lp, self._takes_semicontinuous)
        if arrays.too_large():
            return Answer(status=Status.numerical_error, message=f"{self.version} takes no numbers of this size.")
        linear = arrays.linear and lp._discrete is None
        with self._opened(settings) as session:
            options = vocabulary.wanted(
                settings, vocabulary.spelled(self.name, session, settings.options), arrays.linear
            )
            for name, value in options.items():
                session.set(name, value)
            if linear and memory:
                session.basis = recall(memory, lp)
            if settings.start is not None and not arrays.linear:
                session.start = np.append(settings.start, np.full(len(arrays.c) - len(lp.c), np.nan))
            session.load(arrays)
            answer = Answer(status=reason) if (reason := settings.stop()) else session.run()
            if linear:
                answer = self._certified(session, answer)
        self._tidy(answer, lp, settings, linear)
        if answer.ray is not None and answer.x is None:
            answer = self._with_point(answer, lp, settings)
        cutoff = vocabulary.cutoff
        return beyond_cutoff(answer, lp, cutoff, options.get(cutoff)) if cutoff else answer

    @contextlib.contextmanager
    def _opened(self, settings: Settings) -> Iterator[Session]:
        try:
            with contextlib.ExitStack() as cleanup:
                yield self._session(cleanup, settings)
        except self._session.errors as error:
            words, of_licence = self._session.explain(error)
            words = " ".join(words.split()).rstrip(".")
            failure = BackendError(
                f"The licence of {self.version} does not allow this solve ({words}). "
                "Get one that does, or choose another backend."
                if of_licence
                else f"{self.version} failed ({words}). Try another backend."
            )
            failure._of_licence = of_licence
            raise failure from error

    def _certified(self, session: Session, answer: Answer) -> Answer:
        """Presolve, and the other methods, find that an LP has no optimum without leaving the proof behind."""
        vocabulary, untried = self._vocabulary, dict(CERTIFYING)
        while answer.status in untried and answer.farkas is None and answer.ray is None:
            method = vocabulary.methods[untried.pop(answer.status)]
            for name, value in {**vocabulary.without_presolve, **vocabulary.certifying, **method}.items():
                session.set(name, value)
            again = session.run()
            answer = replace(again, iterations=answer.iterations + again.iterations)
        return answer

    def _with_point(self, answer: Answer, lp: General, settings: Settings) -> Answer:
        """A ray makes a problem unbounded only if there is a feasible point, which not every solver finds first."""
        given = settings.memory, settings.objective_map
        settings.memory = settings.objective_map = None
        try:
            found = self.solve(lp._without_objective(), settings)
        finally:
            settings.memory, settings.objective_map = given
        iterations = answer.iterations + found.iterations
        return replace(replace(answer, x=found.x) if found.status is Status.optimal else found, iterations=iterations)

    def _tidy(self, answer: Answer, lp: General, settings: Settings, linear: bool) -> None:
        """Puts the answer in the terms of `lp`, and keeps its basis."""
        if answer.status is Status.interrupted and (reason := settings.stop()):
            answer.status, answer.message = reason, ""
        notable = answer.message and answer.status is not Status.optimal
        answer.message = f"{self.version} reports: {answer.message}." if notable else ""
        if answer.bound is not None and not abs(answer.bound) < INFINITY:
            answer.bound = None
        if answer.x is not None:
            answer.x = answer.x[: len(lp.c)]
        if not linear:
            answer.duals = answer.ray = answer.farkas = answer.column_basis = answer.row_basis = None
        elif answer.column_basis is not None and answer.row_basis is not None:
            answer.column_basis = columns = on_finite_sides(answer.column_basis, lp.lb, lp.ub)
            answer.row_basis = rows = on_finite_sides(answer.row_basis, lp.row_lb, lp.row_ub)
            if settings.memory:
                remember(settings.memory, lp, columns, rows)
