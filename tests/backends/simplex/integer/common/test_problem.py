import numpy as np
import pytest

from linform.backends.simplex._integer.common.problem import Problem
from linform.transforms._forms import General


@pytest.mark.parametrize(
    ("costs", "step"),
    [([6, -9, 0], 3), ([0.25, 0.1, 0], 0.05), ([np.pi, 3 * np.pi, 0], np.pi), ([1, np.pi, 0], 0), ([2, 4, 2], 0)],
)
def test_the_objective_step_is_the_common_divisor_of_integer_costs(costs, step):
    assert Problem(General(costs, [[1, 1, 1]], 0, 5, integer=[True, True, False])).step == pytest.approx(step)
