"""The public methods of a model. Each longer job is in a file of its own beside this one."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, NoReturn, TypeAlias, TypeVar, overload

import numpy as np

from linform._algebra import messages
from linform._algebra.arrays import creating, parameters
from linform._algebra.arrays.constraints import Constraints
from linform._algebra.arrays.labelled import LabelledConstraints, LabelledExpressions, LabelledVariables
from linform._algebra.arrays.parameters import LabelledParameters, ParameterArray
from linform._algebra.arrays.shaped import ConstraintArray, ExpressionArray, VariableArray
from linform._algebra.directory import Directory
from linform._algebra.handles import Handle
from linform._algebra.scalars.constraint import Constraint, constraint_at
from linform._algebra.scalars.expression import Expression, Linear, Variable, expression_from, variable_at
from linform._algebra.scalars.parameter import Parameter
from linform._display import printing
from linform._model import copying, relaxing, removing, writing
from linform._model.builder import Builder
from linform._model.compiling import Structure, compile_store, structure_of
from linform._model.objective import add_objective, refuse_ranking, set_objective
from linform._model.start import start_vector
from linform._results.compiled import Compiled
from linform._results.solution import Solution
from linform._storage.store import Store
from linform.backends import Backend, Result
from linform.backends._contract import DEFAULT_GAP, Memory
from linform.backends._pipeline.fractional import solve_fraction
from linform.backends._pipeline.request import refuse_arguments
from linform.backends._pipeline.solve import run
from linform.transforms._charnes_cooper import homogenise
from linform.transforms._convert import convert
from linform.transforms._errors import InvalidTypeError, LinformError
from linform.transforms._forms import Form, General, Inequality, Standard
from linform.transforms._inputs import flag

Lengths: TypeAlias = int | tuple[int, ...]
Added = TypeVar("Added", bound="Constraint | Constraints")
Found = TypeVar("Found", bound=Handle | Parameter | ParameterArray | LabelledParameters)
Key = TypeVar("Key")
# Each memory keeps its backend alive, so only the latest are kept.
MOST_MEMORIES = 16


class Model(Builder):
    """A linear or mixed-integer program: variables, constraints and objectives. It prints as algebra."""

    __slots__ = ("__weakref__", "_memories", "_structure")
    __iter__ = None
    _structure: Structure | None
    _memories: dict[Any, Memory]

    def __init__(self, name: str = "model") -> None:
        if not isinstance(name, str):
            raise InvalidTypeError(f"A model's name is a string, not {messages.brief(name)}.")
        self._begin(Store(name), Directory())

    if TYPE_CHECKING:
        # Builder's compiled method cannot carry overloads.
        @overload
        def add(self, constraint: Added, name: str | None = None) -> Added: ...
        @overload
        def add(self, constraint: Mapping[Key, Added], name: str | None = None) -> dict[Key, Added]: ...  # type: ignore[overload-overlap]
        @overload
        def add(self, constraint: Iterable[Added], name: str | None = None) -> list[Added]: ...
        @overload
        def add(self, constraint: object, name: str | None = None) -> Any: ...
        def add(self, constraint: Any, name: str | None = None) -> Any: ...

    @property
    def name(self) -> str:
        """The name that messages and files use."""
        return self._store.name

    @property
    def objective(self) -> Expression:
        """What is minimized or maximized; at first 0. Assigning to it, as in `m.objective += fee`, keeps the sense."""
        columns, values, constant = self._store.objective
        return expression_from(self._store, *printing.without_removed(self._store, columns, values), constant)

    @objective.setter
    def objective(self, objective: Linear | float) -> None:
        set_objective(self._store, objective, self._store.maximize)

    @overload
    def parameter(self, name: str, value: float) -> Parameter: ...
    @overload
    def parameter(self, name: str, value: np.ndarray[Any, Any] | Sequence[Any]) -> ParameterArray: ...
    @overload
    def parameter(self, name: str, value: Mapping[Any, Any]) -> LabelledParameters: ...
    @overload
    def parameter(self, name: str, value: object) -> Any: ...
    def parameter(self, name: str, value: Any) -> Any:
        """Adds a number, an array or labelled data that may change: assign to its `value`, and solve again.

        It stands wherever a number can in a coefficient, a cost, a side or a bound, and so does arithmetic on it.

        Args:
            name: What `m[name]` and the printed model call it.
            value: Its first value, which also sets its shape or its labels.
        """
        return parameters.create(self._store, self._directory, name, value)

    @overload
    def variables(
        self, name: str | None = None, shape: Lengths = ..., lb: Any = None, ub: Any = None, kind: Any = "continuous"
    ) -> VariableArray: ...
    @overload
    def variables(
        self,
        name: str | None = None,
        *,
        index: Iterable[Any],
        names: str | Sequence[str | None] | None = None,
        lb: Any = None,
        ub: Any = None,
        kind: Any = "continuous",
    ) -> LabelledVariables: ...
    @overload
    def variables(self, name: Lengths, /, *, lb: Any = None, ub: Any = None, kind: Any = ...) -> VariableArray: ...
    def variables(
        self,
        name: Any = None,
        shape: Any = None,
        lb: Any = None,
        ub: Any = None,
        kind: Any = "continuous",
        *,
        index: Any = None,
        names: Any = None,
    ) -> Any:
        """Adds an array of variables, by shape or by label. They are free unless `lb` or `ub` bounds them.

        Args:
            name: Its elements are then named like X[0,1] and ship[Gouda,London].
            shape: An integer or a tuple of them, for an array that behaves as in NumPy.
            lb: One lower bound for all, or one each: an array that broadcasts, or a dict, Series or DataFrame.
            ub: Likewise, the upper bounds.
            kind: "continuous", "integer", "binary", "semicontinuous" or "semi-integer"; one for all, or one each.
            index: In place of a shape, one label a variable: a list of labels or of tuples, a dict's keys, a pandas
                index, a table of label columns or `lf.product(...)`.
            names: A name for each level of the labels.
        """
        if shape is None and index is None and isinstance(name, int | np.integer | tuple):
            name, shape = None, name
        if name is not None:
            self._directory.require_free(name)
        layout = creating.layout_of(name or "the new variables", shape, index, names)
        if getattr(layout, "shape", None) == ():
            return self.variable(name, lb, ub, kind)
        return creating.create(self._store, self._directory, name, layout, lb, ub, kind)

    def minimize(self, objective: Linear | float) -> None:
        """Makes this expression the objective, to be as small as possible, in place of all earlier ones."""
        set_objective(self._store, objective, maximize=False)
        self._store.later_objectives = ()

    def maximize(self, objective: Linear | float) -> None:
        """Makes this expression the objective, to be as large as possible, in place of all earlier ones."""
        set_objective(self._store, objective, maximize=True)
        self._store.later_objectives = ()

    def then_minimize(self, objective: Linear | float, tolerance: float = 0.0) -> None:
        """Ranks this expression after the objectives so far, to be as small as they allow.

        For its sake, the objective just before it may give up the share `tolerance` of its optimum, such as 0.01.
        """
        add_objective(self._store, objective, False, tolerance)

    def then_maximize(self, objective: Linear | float, tolerance: float = 0.0) -> None:
        """As `then_minimize`, for an expression that is to be as large as the earlier objectives allow."""
        add_objective(self._store, objective, True, tolerance)

    def remove(self, things: Any) -> None:
        """Removes a variable, a constraint, an array or a list of them, given itself or by name.

        A variable leaves every constraint and the objective. `add` puts a removed constraint back.
        """
        if self._directory.shared:
            self._directory = self._directory.copy()
        removing.remove(self._store, self._directory, things)

    def list_variables(self) -> list[Variable]:
        """Every variable, arrays' elements included, in creation order."""
        return [variable_at(self._store, column) for column in self._current_structure().columns.tolist()]

    def list_constraints(self) -> list[Constraint]:
        """Every constraint, arrays' elements included, in the order that they were added."""
        return [constraint_at(self._store, row) for row in self._current_structure().rows.tolist()]

    @overload
    def __getitem__(self, key: Found) -> Found: ...
    @overload
    def __getitem__(self, key: object) -> Any: ...
    def __getitem__(self, key: Any) -> Any:
        """The variable, parameter, constraint or array of this name; or a copy's counterpart to its original's."""
        return self._directory.find(self._store, key) if isinstance(key, str) else copying.counterpart(self._store, key)

    def __contains__(self, key: Any) -> bool:
        try:
            return self[key] is key or isinstance(key, str)
        except LinformError:
            return False

    def copy(self) -> Model:
        """An independent copy. `copy[x]` and `copy["x"]` find its counterpart of a variable or constraint."""
        store = self._store.copy()
        return self._of(store, self._directory.rebound(store))

    def relaxed(self) -> Model:
        """A copy in which every variable is continuous, within the same bounds.

        A semicontinuous variable's bounds widen to hold zero, and special ordered sets are removed.
        """
        copied = self.copy()
        copied.remove(relaxing.relax(copied._store))
        return copied

    @overload
    def soften(self, constraints: Constraint, penalty: Any = None) -> Expression: ...
    @overload
    def soften(self, constraints: ConstraintArray, penalty: Any = None) -> ExpressionArray: ...
    @overload
    def soften(self, constraints: LabelledConstraints, penalty: Any = None) -> LabelledExpressions: ...
    @overload
    def soften(self, constraints: Sequence[Constraint], penalty: Any = None) -> list[Expression]: ...
    @overload
    def soften(self, constraints: None = None, penalty: Any = None) -> dict[Any, Expression]: ...
    @overload
    def soften(self, constraints: object, penalty: Any = None) -> Any: ...
    def soften(self, constraints: Any = None, penalty: Any = None) -> Any:
        """Edits the model so that these constraints may be violated, and returns the violations as expressions.

        They have the shape of `constraints`, so after the next solve `s[violations]` says how far each is missed.

        Args:
            constraints: A constraint, an array, a name, or a list or dict of those. By default, a dict by name of all
                but the ratios, implications and sets, which cannot be softened.
            penalty: The price of a unit of violation: one number, or one for each constraint. It is charged to this
                objective and to later ones. Without it, the least total violation is found now, and a new constraint
                "least_violation" holds the model to that, so the objective only chooses where it falls.
        """
        from linform._model.soften import soften

        return soften(self, constraints, penalty)

    @overload
    def compile(self, form: Literal["general"] = "general") -> General: ...
    @overload
    def compile(self, form: Literal["standard"]) -> Standard: ...
    @overload
    def compile(self, form: Literal["inequality"]) -> Inequality: ...
    @overload
    def compile(self, form: str) -> Form: ...
    def compile(self, form: str = "general") -> Form:
        """The model as matrices: "general", "standard" or "inequality". Its `recover` maps a point back.

        Sets, semicontinuous variables and implications become binaries and big-M rows.
        """
        from linform.transforms._discrete.lowering import lower_discrete

        refuse_ranking(self._store)
        compiled = self._compile()
        if compiled.fraction is None:
            return convert(lower_discrete(compiled.lp), form)
        homogeneous, step = homogenise(compiled.lp, compiled.fraction)
        return convert(General._trusted(**vars(homogeneous) | {"_steps": (*compiled.lp._steps, step)}), form)

    def solve(
        self,
        backend: str | Backend = "highs",
        *,
        form: str = "general",
        time_limit: float | None = None,
        gap: float = DEFAULT_GAP,
        threads: int | None = None,
        seed: int | None = None,
        start: Mapping[Any, Any] | Solution | None = None,
        method: str | None = None,
        verbose: bool = False,
        options: Mapping[str, Any] | None = None,
        confirm: bool = True,
        exact: bool = False,
        lazy: Callable[[Any], Any] | None = None,
        **unknown: None,
    ) -> Solution:
        """Solves the model and checks the answer against it. After edits, it starts from the last basis.

        Ctrl-C ends the solve with the status `interrupted` and keeps the best point.
        An unknown argument or option, or one that the backend cannot honour, raises.

        Args:
            backend: One of `lf.available_backends()`, such as "highs", "simplex" or "cbc"; or a backend object.
            form: "general", "standard" or "inequality": a form to pass the model through on its way to the backend.
            time_limit: The most seconds of wall-clock time.
            gap: The relative distance from the bound at which a model with integer variables counts as solved.
            threads: The most threads that the backend may use; by default the solver's choice.
            seed: The seed of the backend's random choices; by default a fixed one.
            start: An earlier solution, or a dict of values for some variables, arrays of them, or names. No result is
                worse than a feasible one. A complete but infeasible one keeps its integers, and the rest is solved
                for. `s.message` says whether it was used.
            method: "dual", "primal" or "interior-point", which with integer variables solves the relaxations; or on
                `textbook`, "ellipsoid".
            verbose: Whether to print the backend's log.
            options: The backend's own settings, by name.
            confirm: Whether to search for a point that refutes a claim about integers. Points are checked either way.
            exact: Whether to prove the status and the optimum in rational arithmetic, where 0.1 means 1/10.
            lazy: A function that reads a feasible `point[x]`, and returns constraints that the point violates, or
                none to accept it. They hold for this solve, and the model is unchanged.
        """
        if unknown:
            refuse_arguments(unknown)
        store, compiled = self._store, self._compile()
        # Spelled out, since picking them from locals() by name adds 4% to a small re-solve.
        arguments: dict[str, Any] = {
            "form": form,
            "time_limit": time_limit,
            "gap": gap,
            "threads": threads,
            "seed": seed,
            "start": None if start is None else start_vector(store, self._directory, compiled, start),
            "method": method,
            "verbose": verbose,
            "options": options,
            "confirm": confirm,
            "exact": exact,
        }
        if lazy is not None or store.later_objectives:
            from linform._model.loops.solving import one_solution

            return one_solution(self, compiled, backend, arguments, lazy)
        compiled, result = self._solve_compiled(store, compiled, backend, arguments)
        self._directory.shared = True
        return Solution._checked(store, self._directory, compiled, result)

    def solve_best(self, k: int, backend: str | Backend = "highs", **arguments: Any) -> list[Solution]:
        """The `k` best solutions that differ in the values of the integer variables, best first and ties included.

        The list is shorter only if there are no more, or if the status of its last entry says what stopped the search.
        It is empty if the model is infeasible. The other arguments are those of `solve`, and `time_limit` is for all.
        """
        from linform._model.loops.solving import best_solutions

        defaults = Model.solve.__kwdefaults__ or {}
        if unknown := {name: value for name, value in arguments.items() if name not in defaults}:
            refuse_arguments(unknown)
        compiled, arguments = self._compile(), defaults | arguments
        if arguments["start"] is not None:
            arguments["start"] = start_vector(self._store, self._directory, compiled, arguments["start"])
        lazy = arguments.pop("lazy")
        return best_solutions(self, compiled, backend, arguments, lazy, k)

    def _solve_compiled(
        self, store: Store, compiled: Compiled, backend: str | Backend, arguments: dict[str, Any]
    ) -> tuple[Compiled, Result]:
        """One solve of what was compiled from this model's store, or from a copy, and the problem that it is about."""
        if compiled.written is not None and flag("exact", arguments["exact"]):
            from linform._model.exactly import solve_with_functions

            compiled, result = solve_with_functions(store, compiled, backend, arguments)
        elif compiled.fraction is None:
            # Taking the memory out keeps it from two threads at once, and drops it if the solve raises.
            key = (backend if isinstance(backend, str) else id(backend), str(arguments["form"]))
            memory = self._memories.pop(key, None) or Memory()
            memory.column_keys, memory.row_keys = compiled.keys()
            result = run(compiled.lp, backend, memory=memory, **arguments)
            self._memories[key] = memory
            if len(self._memories) > MOST_MEMORIES:
                self._memories = dict(list(self._memories.items())[-MOST_MEMORIES:])
        else:
            tangent, result = solve_fraction(compiled.lp, compiled.fraction, backend, arguments)
            compiled = compiled._replace(lp=tangent)
        return compiled, result

    def write(
        self, path: str | os.PathLike[str], portable: bool = False, *, format: str | None = None
    ) -> dict[str, str]:
        """Writes an MPS or LP file that reads back bit for bit. If the write fails, the old file is left as it was.

        Returns the map from each name that the format cannot hold to its spelling in the file.

        Args:
            path: Ends in `.mps` or `.lp`, perhaps followed by `.gz`, `.bz2` or `.xz`.
            portable: Write instead what gives the same optimal points in every tested reader. That can take
                a column for the objective's constant, binaries for discrete structure and, in MPS, a negated objective.
            format: "mps" or "lp", for a path that does not tell.
        """
        return writing.write(self._store, self._compile(), path, portable, format, self._directory.had_indicators)

    def _current_structure(self) -> Structure:
        structure = self._structure
        if structure is None or structure.version != self._store.version:
            structure = self._structure = structure_of(self._store, structure)
        return structure

    def _compile(self) -> Compiled:
        return compile_store(self._store, self._current_structure())

    @classmethod
    def _of(cls, store: Store, directory: Directory) -> Model:
        model = cls.__new__(cls)
        model._begin(store, directory)
        return model

    def _begin(self, store: Store, directory: Directory) -> None:
        super().__init__(store, directory)
        self._structure = None
        self._memories = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._of, (self._store, self._directory)

    def __copy__(self) -> Model:
        return self.copy()

    def __iadd__(self, other: object) -> NoReturn:
        raise InvalidTypeError("A model has no +=. Use m.add(constraint), m.minimize(cost) or m.maximize(profit).")

    def __repr__(self) -> str:
        return printing.model(self._store)

    def _repr_latex_(self) -> str:
        from linform._display import latex

        return latex.model(self._store)
