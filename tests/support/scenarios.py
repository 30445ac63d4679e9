"""Build functions that worker processes can import."""

import os
import time

import linform as lf


class AwkwardError(Exception):
    """Pickles, and fails to unpickle."""

    def __init__(self, first, second):
        super().__init__(f"{first} and {second}")


def build(demand):
    """Two plants of capacity 4 and 6, at costs 1 and 3. A word in place of the demand makes something go wrong."""
    if demand == "awkward":
        raise AwkwardError(1, 2)
    if demand == "die":
        os._exit(1)
    model = lf.Model()
    ship = model.variables("ship", index=["near", "far"], names="plant", lb=0, ub={"near": 4, "far": 6})
    model.add(ship.sum() == demand, name="demand")
    model.minimize(ship["near"] + 3 * ship["far"])
    return model


def slow_build(demand):
    time.sleep(0.05)
    return build(demand)


def cost(demand):
    return demand + 2 * max(demand - 4, 0)


def blas_threads(_):
    from threadpoolctl import threadpool_info

    return build(max((library["num_threads"] for library in threadpool_info()), default=1))
