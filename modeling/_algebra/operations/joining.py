"""New arrays from the elements of several."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Set
from typing import Any

import numpy as np

from linform._algebra import messages
from linform._algebra.collection import VariableCollection
from linform._algebra.layouts import building
from linform._algebra.layouts.labels import Labels
from linform._algebra.layouts.layout import Layout, Shape, refusal
from linform._algebra.operations import aligning
from linform._algebra.operations import terms as algebra
from linform._algebra.operations.operands import Operand, common_store, read
from linform._algebra.operations.operators import expressions
from linform._algebra.scalars.expression import Variable
from linform.transforms._errors import InvalidTypeError


def concatenate(arrays: Iterable[Any], axis: int | None = 0) -> Any:
    """Joins arrays of variables, expressions and numbers along an existing axis, as np.concatenate does.

    A scalar counts as an array of one element. Labelled arrays join too, if no label repeats.
    """
    operands = _read_all(arrays, "lf.concatenate")
    if operands and all(isinstance(operand.layout, Labels) for operand in operands) and axis in (0, None):
        if any(not operand.is_data for operand in operands):
            labels = building.joined([operand.layout for operand in operands])  # type: ignore[misc]
            return _gathered(operands, labels, np.arange(labels._size))
    return _joined(operands, "lf.concatenate", lambda parts: np.concatenate(list(map(np.atleast_1d, parts)), axis))


def stack(arrays: Iterable[Any], axis: int = 0) -> Any:
    """Joins arrays of one shape along a new axis, as np.stack does. Scalars stack into a vector."""
    return join(arrays, "lf.stack", lambda parts: np.stack(parts, axis))


def join(arrays: Iterable[Any], caller: str, operation: Callable[[list[Any]], Any]) -> Any:
    """Does to the arrays' elements what `operation` does to a list of ndarrays."""
    return _joined(_read_all(arrays, caller), caller, operation)


def _read_all(arrays: Any, caller: str) -> list[Operand]:
    if isinstance(arrays, Set | Mapping | str) or not isinstance(arrays, Iterable):
        raise InvalidTypeError(f"{caller} takes a list of arrays, as in [X, Y], not {messages.brief(arrays)}.")
    subject = f"An argument of {caller}"
    operands = [read(array, subject) for array in arrays]
    for operand in operands:
        operand.finite(subject)
    return operands


def _joined(operands: list[Operand], caller: str, operation: Callable[[list[Any]], Any]) -> Any:
    operands = [aligning.by_position(operand, caller) for operand in operands]
    firsts = np.cumsum([0, *(operand.layout._size for operand in operands)])
    parts = [operand.layout.places + first for operand, first in zip(operands, firsts, strict=False)]  # type: ignore[attr-defined]
    try:
        places = operation(parts)
    except (IndexError, TypeError, ValueError) as error:
        shapes = ", ".join(str(aligning.shape_of(operand)) for operand in operands[:8])
        raise refusal(error, f"{caller} cannot join the shapes [{shapes}]") from None
    return _gathered(operands, Shape(places.shape), places.reshape(-1))


def _gathered(operands: list[Operand], layout: Layout, places: Any) -> Any:
    """Variables stay variables, so that their bounds can still be edited."""
    store = common_store(operands)
    terms = algebra.take(algebra.concatenate([operand.terms() for operand in operands]), places)
    if getattr(layout, "shape", True) and all(
        isinstance(each.source, Variable | VariableCollection) for each in operands
    ):
        return layout._array("variables", store, terms.columns)
    return expressions(layout, store, terms)
