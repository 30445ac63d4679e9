import numpy as np

from linform.backends.simplex._integer.tree.nodes import Nodes


def test_nodes_come_out_by_bound_with_their_bases_and_their_storage_is_reused():
    random = np.random.default_rng(0)
    nodes = Nodes(5, 2)
    for _ in range(3):
        bounds, bases, slots = random.random(100), random.integers(0, 4, (100, 7)), []
        for bound, basis in zip(bounds, bases, strict=True):
            np.asarray(nodes.column_codes)[:], np.asarray(nodes.row_codes)[:] = basis[:5], basis[5:]
            slots.append(nodes.create(nodes.links.extend(0, 0, 1.0), bound, 0.0, 0.0, 0.0))
            nodes.store_basis(slots[-1])
            nodes.push(slots[-1])
        nodes.prune(0.5)
        for k in np.argsort(bounds)[: (bounds <= 0.5).sum()]:
            assert nodes.pop() == slots[k]
            assert nodes.load_basis(slots[k])
            assert [*nodes.column_codes, *nodes.row_codes] == bases[k].tolist()
            nodes.discard(slots[k])
        assert nodes.waiting == 0
    assert (nodes.used, nodes.links.used) == (100, 101)


def test_any_node_can_be_taken_out_once_and_the_others_stay_in_order():
    bounds = np.random.default_rng(1).random(20)
    for taken in range(20):
        nodes = Nodes(1, 1)
        for bound in bounds:
            nodes.push(nodes.create(0, bound, 0.0, 0.0, 0.0))
        assert nodes.take(taken) and not nodes.take(taken)
        assert [nodes.pop() for _ in range(nodes.waiting)] == [node for node in np.argsort(bounds) if node != taken]
