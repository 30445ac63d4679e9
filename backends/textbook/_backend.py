"""Turns an LP.Inequality into fractions, and the outcome of a method into an answer."""

from fractions import Fraction
from itertools import pairwise

import numpy as np

from linform.backends._contract import Answer, Capabilities, Settings, Status
from linform.backends._proof.rational import fraction, rational
from linform.backends.textbook._method import Method
from linform.backends.textbook._polynomial import PolynomialMethod
from linform.transforms._errors import InvalidValueError, UnknownNameError
from linform.transforms._forms import Inequality
from linform.transforms._spelling import suggestion
from linform.transforms._types import Floats

METHODS = ("primal", "ellipsoid", "interior-point")
RULES = ("dantzig", "bland")
MOST_COLUMNS, MOST_ROWS = 100, 300


class TextbookBackend:
    """The vertex, ellipsoid and projective methods with exact answers, for small linear programs."""

    capabilities = Capabilities(form="inequality", methods=METHODS, options=("rule",), exact=True)

    def solve(self, lp: Inequality, settings: Settings) -> Answer:
        """Minimises `lp`."""
        rule = settings.options.get("rule", "dantzig")
        if not isinstance(rule, str) or rule not in RULES:
            raise UnknownNameError(f"The backend 'textbook' has no rule {rule!r}. {suggestion(rule, RULES)}")
        pivoting = settings.method in (None, "primal")
        if "rule" in settings.options and not pivoting:
            raise InvalidValueError(
                f"The option 'rule' chooses pivots, and method={settings.method!r} makes none. Leave one of them out."
            )
        height, width = lp.A.shape
        if width > MOST_COLUMNS or height > MOST_ROWS:
            raise InvalidValueError(
                f"The backend 'textbook' works in exact fractions, and takes at most {MOST_COLUMNS} columns and "
                f"{MOST_ROWS} rows. As an LP.Inequality, where each bound is a row and each equation two, this problem "
                f"has {width:,} and {height:,}. Use the backend 'simplex'."
            )
        entries = list(zip(lp.A.indices.tolist(), _exact(lp.A.data), strict=True))
        rows = [dict(entries[begin:end]) for begin, end in pairwise(lp.A.indptr)]
        method = (
            Method(width, rule == "bland", settings.stop)
            if pivoting
            else PolynomialMethod(width, settings.method == "ellipsoid", settings.stop)
        )
        status = method.solve(dict(enumerate(_exact(lp.c))), fraction(rational(lp.offset)), rows, _exact(lp.b))
        if settings.verbose:
            print(method.trace)

        answer = Answer(status=status, iterations=len(method.trace), trace=method.trace)
        multipliers = np.array([method.multipliers.get(row, 0) for row in range(height)], dtype=np.float64)
        if status is Status.infeasible:
            # At the optimum of phase 1, λ ≤ 0 and Aᵀλ = 0, yet bᵀλ > 0.
            answer.farkas = multipliers
        elif method.x is not None:
            answer.x = np.array(method.x, dtype=np.float64)
            answer.duals = multipliers if status is Status.optimal else None
            answer.ray = None if method.ray is None else np.array(method.ray, dtype=np.float64)
        return answer


def _exact(values: Floats) -> list[Fraction]:
    return [fraction(rational(value)) for value in values.tolist()]
