"""h = max(e₁, …, eₖ), which also serves abs, min and the norms.

h ≥ max is the k rows h ≥ eᵢ. h ≤ max is a choice: binaries with Σzᵢ = 1, and h ≤ eᵢ + Mᵢ(1 − zᵢ), where Mᵢ is the
most by which the bounds let another argument exceed eᵢ. An argument that the bounds show is never needed is left out
of the choice, so abs(x) with x ≥ 0 costs no binary. Where the variables' own bounds give no Mᵢ, that row is an
indicator.
"""

from __future__ import annotations

from math import inf

from linform.transforms._functions.conditions import Conditions, Indicator
from linform.transforms._functions.emitter import NOT_OVER, NOT_UNDER, Emitter


def rewrite(out: Emitter, conditions: Conditions, column: int, arguments: range, needs: int) -> None:
    for argument in arguments:
        if needs & NOT_UNDER:
            _open_difference(out, column, argument, 0.0, inf)
            out.close()
        else:
            out.require(argument, 1.0, 0)
    if needs & NOT_OVER:
        _choose(out, conditions, column, arguments)


def _open_difference(out: Emitter, column: int, argument: int, lower: float, upper: float) -> None:
    out.open(lower, upper)
    out.term(column, 1.0)
    out.argument(argument, -1.0)


def _choose(out: Emitter, conditions: Conditions, column: int, arguments: range) -> None:
    safest = max(arguments, key=lambda argument: (out.least(argument), out.greatest(argument)))
    floor = out.least(safest)
    candidates = [argument for argument in arguments if argument == safest or out.greatest(argument) > floor]
    if len(candidates) == 1:
        _open_difference(out, column, safest, -inf, 0.0)
        out.close()
        return
    tops = [out.greatest(argument) for argument in candidates]
    second, first = sorted(tops)[-2:]
    # Two candidates share one binary: the second is chosen by 1 − z.
    binaries = [out.new_column(True) for _ in range(1 if len(candidates) == 2 else len(candidates))]
    for place, (argument, top) in enumerate(zip(candidates, tops, strict=True)):
        highest, least = second if top == first else first, out.least(argument)
        big = inf if highest == inf or least == -inf else highest - least
        if big == inf:
            switch, value = (binaries[place], 1) if place < len(binaries) else (binaries[0], 0)
            conditions.indicators.append(Indicator(len(out.row_lower), switch, value, column, argument, True))
            _open_difference(out, column, argument, -inf, 0.0)
        elif place < len(binaries):
            _open_difference(out, column, argument, -inf, big)
            out.term(binaries[place], big)
        else:
            _open_difference(out, column, argument, -inf, 0.0)
            out.term(binaries[0], -big)
        out.close()
    if len(binaries) > 1:
        out.open(1.0, 1.0)
        for binary in binaries:
            out.term(binary, 1.0)
        out.close()
