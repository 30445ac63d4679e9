"""The three matrix forms.

A form is immutable, and its arrays are read-only. `A` is a CSR array with int32 indices, sorted within each row,
with no duplicates and no stored zeros. No field holds NaN, and only bounds are infinite.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal, NoReturn, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from linform.transforms import _inputs
from linform.transforms._errors import ImmutableError, InvalidValueError
from linform.transforms._inputs import canonical, frozen
from linform.transforms._names import Names
from linform.transforms._step import Chain, Step
from linform.transforms._types import Floats, Mask, Sparse

if TYPE_CHECKING:
    from linform.transforms._discrete.structure import Discrete

# The fields that can change, with no step, and leave the discrete structure its meaning and its numbers.
BESIDE_DISCRETE = frozenset(("c", "offset", "maximize", "lb", "ub", "row_lb", "row_ub", "_names"))
# Two methods of a form are the work of modules that import this one. Each package registers its own when imported.
METHODS: dict[Literal["dual", "write"], Callable[..., Any]] = {}


class Form:
    """What the three forms share.

    Attributes:
        c: The cost of each column.
        A: The matrix, as a SciPy CSR array. It may be given dense or sparse, and repeated entries are summed.
        integer: A Boolean mask of the integer columns.
        offset: The objective's constant.
    """

    c: Floats
    A: Sparse
    integer: Mask
    offset: float
    # The rewrites that led from the model to this form, oldest first.
    _steps: tuple[Step, ...] = ()
    _names: Names = Names()
    # Sets, semicontinuous columns and indicators. Only an LP.General has them, and none that a user is given, since its
    # arrays alone are then only a relaxation.
    _discrete: Discrete | None = None

    def __init__(self, c: ArrayLike, A: ArrayLike | Sparse, integer: ArrayLike, offset: float) -> None:
        costs = _inputs.costs(c)
        self.__dict__.update(
            c=costs,
            A=_inputs.matrix(A, len(costs)),
            integer=_inputs.mask(integer, len(costs)),
            offset=_inputs.constant(offset),
        )

    @classmethod
    def _trusted(cls, **fields: Any) -> Self:
        """Builds a form from fields that already keep this module's rules, without copying or checking them."""
        return cls._of(fields)

    @classmethod
    def _of(cls, fields: dict[str, Any]) -> Self:
        form = object.__new__(cls)
        object.__setattr__(form, "__dict__", fields)
        return form

    def _general(self) -> General:
        """The same problem, with the same rows and columns, as an LP.General."""
        raise NotImplementedError

    def _shared(self) -> dict[str, Any]:
        """The fields that every form has."""
        self._require_plain("Another form")
        return {name: getattr(self, name) for name in ("c", "A", "integer", "offset", "_steps", "_names")}

    def _require_plain(self, subject: str) -> None:
        """Comes first in whatever would drop or misnumber the discrete structure."""
        if self._discrete is not None:
            raise InvalidValueError(
                f"{subject} cannot keep the problem's {' and '.join(self._discrete.counts())} constraints. "
                "Use m.compile(), which states them with binary variables."
            )

    def _way_back(self, earlier: Form) -> Chain:
        """The steps that led here from an earlier form."""
        return Chain(self._steps[len(earlier._steps) :])

    def recover(self, x: ArrayLike) -> Floats:
        """Maps a point of this form to the model's variables, in creation order."""
        point = _inputs.real_array("x", x)
        if point.shape != self.c.shape:
            raise InvalidValueError(
                f"x has shape {point.shape}, but this form has {len(self.c)} columns. "
                "Pass the x that came from solving this same form."
            )
        return Chain(self._steps).recover_point(point)

    def dual(self) -> General:
        """The dual problem, as an LP.General of the opposite sense with the same optimal value.

        Its rows are this form's columns, and its first columns this form's rows. More follow for bounds other than
        zero and for the upper side of a row that has two. Its `recover` turns an optimum into this form's duals.
        """
        self._require_plain("The dual")
        dual: General = METHODS["dual"](self._general())
        return dual

    def write(self, path: str | os.PathLike[str], *, portable: bool = False, **names: Any) -> dict[str, str]:
        """Writes an MPS or LP file. The arguments and the result are those of `linform.formats.write`."""
        escaped: dict[str, str] = METHODS["write"](self, path, portable=portable, **names)
        return escaped

    def __setattr__(self, name: str, value: object) -> NoReturn:
        kind = f"LP.{type(self).__name__}"
        raise ImmutableError(f"Cannot change {name!r}: an {kind} is immutable. Build a new one with {kind}(...).")

    def __delattr__(self, name: str) -> NoReturn:
        self.__setattr__(name, None)

    def __setstate__(self, fields: dict[str, Any]) -> None:
        # Pickling and copying make arrays writable again.
        matrix = fields["A"]
        for value in (*fields.values(), matrix.data, matrix.indices, matrix.indptr):
            if isinstance(value, np.ndarray):
                frozen(value)
        self.__dict__.update(fields)

    def __repr__(self) -> str:
        def counted(count: int, noun: str) -> str:
            return f"{count:,} {noun}{'' if count == 1 else 's'}"

        rows, columns = self.A.shape
        sense = "maximize" if getattr(self, "maximize", False) else "minimize"
        integers = f" ({np.count_nonzero(self.integer):,} integer)" if self.integer.any() else ""
        return (
            f"<LP.{type(self).__name__}: {sense}, {counted(rows, 'row')}, {counted(columns, 'column')}{integers}, "
            f"{counted(self.A.nnz, 'nonzero')}>"
        )


class General(Form):
    """Minimise or maximise cᵀx + offset subject to row_lb ≤ Ax ≤ row_ub and lb ≤ x ≤ ub.

    The arguments are copied to the attributes of the same names. A single number stands for a whole vector, and
    columns are free unless bounded.

    Attributes:
        row_lb: The lower side of each row; −∞ for none.
        row_ub: The upper side of each row; ∞ for none.
        lb: The lower bound of each column; −∞ for none.
        ub: The upper bound of each column; ∞ for none.
        maximize: Whether the objective is maximised.
    """

    row_lb: Floats
    row_ub: Floats
    lb: Floats
    ub: Floats
    maximize: bool

    def __init__(
        self,
        c: ArrayLike,
        A: ArrayLike | Sparse,
        row_lb: ArrayLike = -np.inf,
        row_ub: ArrayLike = np.inf,
        lb: ArrayLike = -np.inf,
        ub: ArrayLike = np.inf,
        integer: ArrayLike = False,
        offset: float = 0.0,
        maximize: bool = False,
    ) -> None:
        super().__init__(c, A, integer, offset)
        rows, columns = self.A.shape
        self.__dict__.update(
            row_lb=_inputs.vector("row_lb", row_lb, rows, "row", absent=-np.inf),
            row_ub=_inputs.vector("row_ub", row_ub, rows, "row", absent=np.inf),
            lb=_inputs.vector("lb", lb, columns, "column", absent=-np.inf),
            ub=_inputs.vector("ub", ub, columns, "column", absent=np.inf),
            maximize=_inputs.flag("maximize", maximize),
        )

    def _general(self) -> General:
        return self

    def _replaced(self, step: Step | None = None, **changes: Any) -> General:
        """This problem with some fields replaced by trusted ones, and with `step` as the way back.

        With discrete structure, any change but one of costs, bounds or sides must say what becomes of `_discrete`.
        """
        if self._discrete is not None and "_discrete" not in changes and (step or changes.keys() - BESIDE_DISCRETE):
            self._require_plain("This rewrite")
        form = object.__new__(General)
        fields = form.__dict__
        fields.update(self.__dict__)
        for name, value in changes.items():
            fields[name] = frozen(value) if isinstance(value, np.ndarray) else value
        if step is not None:
            fields["_steps"] = (*self._steps, step)
        return form

    def _with_columns(self, kept: Mask, step: Step, **changes: Any) -> General:
        """As `_replaced`, with every field that is not among the changes cut down to the kept columns."""
        fields = {name: getattr(self, name)[kept] for name in ("c", "lb", "ub", "integer")} | changes
        if "A" not in fields:
            fields["A"] = canonical(self.A[:, kept])
        return self._replaced(step, _names=Names(), **fields)

    def _relaxed(self) -> General:
        return self._replaced(integer=np.zeros(len(self.c), dtype=np.bool_), _discrete=None)

    def _without_objective(self) -> General:
        return self._replaced(c=np.zeros(len(self.c)), offset=0.0)


class Standard(Form):
    """Minimise cᵀx + offset subject to Ax = b and x ≥ 0.

    The arguments are copied to the attributes of the same names.

    Attributes:
        b: The right-hand side of each row.
    """

    b: Floats

    def __init__(
        self, c: ArrayLike, A: ArrayLike | Sparse, b: ArrayLike, integer: ArrayLike = False, offset: float = 0.0
    ) -> None:
        super().__init__(c, A, integer, offset)
        self.__dict__["b"] = _inputs.vector("b", b, self.A.shape[0], "row")

    def _general(self) -> General:
        lb, ub = _filled(self.c, 0.0), _filled(self.c, np.inf)
        return General._trusted(**self._shared(), row_lb=self.b, row_ub=self.b, lb=lb, ub=ub, maximize=False)


class Inequality(Form):
    """Minimise cᵀx + offset subject to Ax ≤ b, with x free.

    The arguments are copied to the attributes of the same names.

    Attributes:
        b: The right-hand side of each row.
    """

    b: Floats

    def __init__(
        self, c: ArrayLike, A: ArrayLike | Sparse, b: ArrayLike, integer: ArrayLike = False, offset: float = 0.0
    ) -> None:
        super().__init__(c, A, integer, offset)
        self.__dict__["b"] = _inputs.vector("b", b, self.A.shape[0], "row")

    def _general(self) -> General:
        row_lb, lb, ub = _filled(self.b, -np.inf), _filled(self.c, -np.inf), _filled(self.c, np.inf)
        return General._trusted(**self._shared(), row_lb=row_lb, row_ub=self.b, lb=lb, ub=ub, maximize=False)


def _filled(like: Floats, value: float) -> Floats:
    return frozen(np.full(len(like), value))


class LP:
    """The matrix forms: LP.General, LP.Standard and LP.Inequality."""

    General: TypeAlias = General
    Standard: TypeAlias = Standard
    Inequality: TypeAlias = Inequality
