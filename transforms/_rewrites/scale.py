"""A → RAC, c → wCc, x = Cy, with R, C and w powers of two, so that no digit changes.

Solvers drop tiny coefficients, refuse huge ones and use absolute tolerances. The exponents minimise the sum of the
squared logarithms of the scaled numbers (the method of Curtis and Reid). The matrix counts most; costs, right-hand
sides and bounds settle what it leaves open. An integer column keeps its unit.
"""

from dataclasses import dataclass

import numpy as np
import scipy.sparse

from linform.transforms._forms import General
from linform.transforms._inputs import canonical
from linform.transforms._step import Step
from linform.transforms._types import Floats, Mask

# How much a cost, a side or a bound counts beside an entry of the matrix.
VECTOR_WEIGHT = 0.3
# A cost or a side outside this range is usually round-off or stands for infinity, so it decides a scale only where
# nothing else does.
PLAUSIBLE, IMPLAUSIBLE_WEIGHT = (1e-14, 1e20), 0.003
# An entry this far below the largest of its row and of its column, such as cos(π/2), would drag its neighbours away.
ROUND_OFF = 1e-15
LARGEST_EXPONENT = 400
# When the least-squares solve stops. Its result is rounded to whole exponents, so this is ample.
ACCURACY, MOST_ITERATIONS = 1e-10, 200


@dataclass
class Scaling(Step):
    rows: Floats
    columns: Floats
    objective: float
    keeps_basis = True

    def recover_point(self, x: Floats) -> Floats:
        return self.columns * x

    def recover_ray(self, direction: Floats) -> Floats:
        return self.columns * direction

    def recover_duals(self, duals: Floats) -> Floats:
        return self.rows * duals / self.objective

    def recover_objective(self, objective: float) -> float:
        return objective / self.objective

    def forward_point(self, x: Floats) -> Floats:
        return x / self.columns


def significant_entries(lp: General) -> Mask:
    """Which stored entries of A are more than round-off beside their neighbours."""
    entries = abs(lp.A).tocoo()
    row_largest, column_largest = np.zeros(len(lp.row_lb)), np.zeros(len(lp.c))
    np.maximum.at(row_largest, entries.row, entries.data)
    np.maximum.at(column_largest, entries.col, entries.data)
    return np.asarray(entries.data > ROUND_OFF * np.minimum(row_largest[entries.row], column_largest[entries.col]))


def _exponents(lp: General) -> Floats:
    """The base-two logarithms of the factors of the rows, of the columns and of the objective, in that order."""
    from scipy.sparse.linalg import lsqr

    rows, columns = lp.A.shape
    unit = scipy.sparse.eye_array(rows + columns + 1, format="csr")
    of_row, of_objective = unit[:rows], unit[np.full(columns, rows + columns)]
    of_column = scipy.sparse.diags_array(1.0 - lp.integer) @ unit[rows:-1]
    entries = lp.A.tocoo()
    # Each number v gives one equation: the exponents that multiply it should sum to −log₂|v|.
    groups = [(of_row[entries.row] + of_column[entries.col], entries.data, 1.0 * significant_entries(lp))]
    sides = ((of_row, lp.row_lb), (of_row, lp.row_ub), (-of_column, lp.lb), (-of_column, lp.ub))
    for factors, vector in ((of_objective + of_column, lp.c), *sides):
        plausible = (np.abs(vector) > PLAUSIBLE[0]) & (np.abs(vector) < PLAUSIBLE[1])
        groups.append((factors, vector, np.where(plausible, VECTOR_WEIGHT, IMPLAUSIBLE_WEIGHT)))
    values, weights = (np.concatenate([group[part] for group in groups]) for part in (1, 2))
    used = np.flatnonzero(np.isfinite(values) & (values != 0) & (weights > 0))
    if not len(used):
        return np.zeros(rows + columns + 1)
    system = scipy.sparse.diags_array(weights[used]) @ scipy.sparse.vstack([g[0] for g in groups], format="csr")[used]
    target = -weights[used] * np.log2(np.abs(values[used]))
    return np.asarray(lsqr(system, target, atol=ACCURACY, btol=ACCURACY, iter_lim=MOST_ITERATIONS)[0])


def scale(lp: General) -> General:
    factors = np.exp2(np.clip(np.rint(_exponents(lp)), -LARGEST_EXPONENT, LARGEST_EXPONENT))
    rows, columns, objective = factors[: len(lp.row_lb)], factors[len(lp.row_lb) : -1], float(factors[-1])
    matrix = lp.A.copy()
    with np.errstate(over="raise", under="raise"):
        try:
            matrix.data *= np.repeat(rows, np.diff(matrix.indptr)) * columns[matrix.indices]
            return lp._replaced(
                Scaling(rows, columns, objective),
                c=lp.c * (objective * columns),
                A=canonical(matrix),
                row_lb=lp.row_lb * rows,
                row_ub=lp.row_ub * rows,
                lb=lp.lb / columns,
                ub=lp.ub / columns,
                offset=float(np.float64(lp.offset) * objective),
            )
        except FloatingPointError:
            # At the ends of the range of doubles the rewrite would not be exact.
            return lp
