"""The bounds, kinds and sides of an array as they are read, where `X.ub[0] = 3` edits the model and not just a copy."""

from __future__ import annotations

from typing import Any

import numpy as np

from linform._algebra.arrays.values import LabelledValues
from linform._algebra.layouts.labels import Labels


def editable_property(attribute: str, meaning: str) -> Any:
    """A property of an array, which the array reads with `_read` and assigns to with `_edit`."""
    return property(
        lambda array: editable(array, attribute, array._read(attribute)),
        lambda array, given: array._edit(attribute, given),
        doc=f"{meaning} Assign to it, or to its elements, to edit the model.",
    )


def editable(owner: Any, attribute: str, values: Any) -> Any:
    layout = owner._layout
    if isinstance(layout, Labels):
        labelled = EditableValues._of(layout, values)
        labelled._source = (owner, attribute)
        return labelled
    array = values.reshape(layout.shape).view(EditableArray)
    array._source = (owner, attribute)
    array.setflags(write=False)
    return array


class EditableArray(np.ndarray[Any, Any]):
    """Read-only to everything but item assignment, so that no edit is lost silently. Results are plain arrays."""

    _source: tuple[Any, str] | None = None

    def __setitem__(self, key: Any, value: Any) -> None:
        if self._source is None:
            super().__setitem__(key, value)
            return
        owner, attribute = self._source
        part = owner[key]
        setattr(part, attribute, value)
        assert self.base is not None
        self.base.reshape(self.shape)[key] = getattr(part, attribute)

    def __getitem__(self, key: Any) -> Any:
        part = self.view(np.ndarray)[key]
        if self._source is None or not isinstance(part, np.ndarray) or not part.ndim:
            return part
        return editable(self._source[0][key], self._source[1], part.flatten())

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        # `X.ub *= 2` computes a new array, which Python then assigns to X.ub.
        if any(isinstance(target, EditableArray) for target in options.get("out", ())):
            target = options["out"][0]
            options["out"] = (target.view(np.ndarray) if target.flags.writeable else np.array(target),)
        plain = (item.view(np.ndarray) if isinstance(item, EditableArray) else item for item in inputs)
        return getattr(ufunc, method)(*plain, **options)

    def __repr__(self) -> str:
        return repr(self.view(np.ndarray))

    def __reduce__(self) -> Any:
        return np.array(self).__reduce__()


class EditableValues(LabelledValues):
    _source: tuple[Any, str]

    def __setitem__(self, key: Any, value: Any) -> None:
        owner, attribute = self._source
        part = owner[key]
        setattr(part, attribute, value)
        edited = getattr(part, attribute)
        self._values[self._located(key)[1]] = edited._values if isinstance(edited, LabelledValues) else edited
