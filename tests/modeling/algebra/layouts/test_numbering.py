import numpy as np
import pytest

from linform._algebra.layouts import codes, numbering


@pytest.mark.parametrize(("count", "bound"), [(0, 1), (1, 1), (4, 3), (5, 7), (60, 9), (60, 200)])
def test_numbering_matches_sets_and_dicts(count, bound):
    random = np.random.default_rng(count + bound)
    for _ in range(20):
        keys, others = random.integers(0, bound, (2, count))
        used, ranks = numbering.in_use(keys, bound)
        assert used.tolist() == sorted(set(keys.tolist()))
        assert used[ranks].tolist() == keys.tolist()
        groups, firsts = numbering.grouped(keys, bound)
        order = list(dict.fromkeys(keys.tolist()))
        assert groups.tolist() == [order.index(key) for key in keys]
        assert firsts.tolist() == [keys.tolist().index(key) for key in order]
        for major in (keys, np.sort(keys)):
            repeats = len(set(zip(major, others, strict=True))) < count
            assert codes.has_repeats([major, others], [bound, bound]) == repeats
