"""Cut-set inequalities of network design, where capacity comes in modules and the commodities share it.

If the demand D of some nodes can only reach them over certain links, then Σ capacity·y ≥ D over those links, and that
sum is rounded. The links are those into a set of nodes that is grown in one commodity. The other commodities need not
be matched with it: each adds the nodes that its supplies cannot reach without those links.
"""

from math import inf
from typing import Any

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import floats, indices
from linform.backends.simplex._integer.cuts.network import Network
from linform.backends.simplex._integer.cuts.rounding import RoundingCuts


class CutSets:
    """Holds for one relaxed point."""

    def __init__(self, network: Network, rounding: RoundingCuts) -> None:
        self.network = network
        self.rounding = rounding
        self.knapsack = self.rounding.knapsack
        rows = self.network.rows
        self.demand = floats(rows)
        # The capacity that the relaxed point gives each link.
        self.capacity = floats(rows)
        # The set, and how much capacity joins each other node to it.
        self.members = indices(rows)
        self.size = 0
        self.is_member = indices(rows + 1)
        self.pull = floats(rows + 1)
        # These hold the number of the latest trial in which a link was blocked, or a node was reached.
        self.blocked = indices(rows + 1)
        self.reached = indices(rows + 1)
        self.trial = 0
        self.queue = indices(rows)
        self.tried: set[float] = set()

    def separate(self, noise: Any, work: float) -> None:
        """Grows a set from nodes drawn by the noise, which lies between 1 and 2, and tries it at every size."""
        knapsack, network = self.knapsack, self.network
        work += knapsack.work
        for row in range(network.rows):
            if network.multiplier[row] != 0.0:
                self.demand[row] = knapsack.demand(row, network.multiplier[row])
            elif network.is_link[row]:
                self.capacity[row] = knapsack.slack(knapsack.columns + row)
        for column in range(knapsack.columns):
            if network.link[column] < network.rows:
                self.capacity[network.link[column]] += network.load[column] * knapsack.distance_from_floor(2 * column)
        for turn in range(min(network.count, parameters.CUT_SET_SEEDS)):
            if knapsack.work > work:
                break
            seed = network.nodes[int((noise[turn] - 1.0) * network.count) % network.count]
            self._grow(seed, noise, work)

    def _grow(self, row: int, noise: Any, work: float) -> None:
        """Takes in the node that the most capacity joins to the set, so that little is left across the cut."""
        network = self.network
        self.size = 0
        while row >= 0 and self.size < parameters.LARGEST_CUT_SET and self.knapsack.work < work:
            self.members[self.size] = row
            self.size += 1
            self.is_member[row] = 1
            for k in range(network.row_start[row], network.row_start[row + 1]):
                link = network.link[network.row_index[k]]
                self.pull[network.other[k]] += self.capacity[link] * noise[link] if link < network.rows else inf
            self._try(1.0, noise)
            self._try(-1.0, noise)
            row = self._nearest()
        for place in range(self.size):
            row = self.members[place]
            self.is_member[row] = 0
            for k in range(network.row_start[row], network.row_start[row + 1]):
                self.pull[network.other[k]] = 0.0

    def _nearest(self) -> int:
        network = self.network
        nearest = -1
        for place in range(self.size):
            row = self.members[place]
            for k in range(network.row_start[row], network.row_start[row + 1]):
                other = network.other[k]
                if (
                    other < network.rows
                    and not self.is_member[other]
                    and (nearest < 0 or self.pull[other] > self.pull[nearest])
                ):
                    nearest = other
        return nearest

    def _try(self, direction: float, noise: Any) -> None:
        """Blocks the links into the set, or with direction −1 those out of it, and cuts if some demand needs them."""
        knapsack, network = self.knapsack, self.network
        self.trial += 1
        signature = 0.0
        used = False
        for place in range(self.size):
            row = self.members[place]
            knapsack.work += parameters.TEST_CHARGE * (network.row_start[row + 1] - network.row_start[row])
            for k in range(network.row_start[row], network.row_start[row + 1]):
                link = network.link[network.row_index[k]]
                crosses = direction * network.multiplier[row] * network.row_value[k] > 0.0
                if crosses and not self.is_member[network.other[k]] and link < network.rows:
                    if self.blocked[link] != self.trial:
                        self.blocked[link] = self.trial
                        signature += int(noise[link] * parameters.SIGNATURE_RESOLUTION)
                        used = used or self.capacity[link] > parameters.OFF_BOUND
        if used and signature not in self.tried:
            self.tried.add(signature)
            self._reach()
            if self._sum_nodes():
                self._sum_links()
                self.rounding.cut(-1.0)

    def _reach(self) -> None:
        """Marks the nodes that a supply, or the outside, can reach without a blocked link."""
        network = self.network
        count = 0
        for place in range(network.count):
            row = network.nodes[place]
            if self.demand[row] < 0.0:
                self.reached[row], self.queue[count] = self.trial, row
                count += 1
        for place in range(network.entrances):
            row = network.entrance_row[place]
            if self.reached[row] != self.trial and self.blocked[network.entrance_link[place]] != self.trial:
                self.reached[row], self.queue[count] = self.trial, row
                count += 1
        self.reached[network.rows] = self.trial
        head = 0
        while head < count:
            row = self.queue[head]
            head += 1
            self.knapsack.work += 2 * (network.row_start[row + 1] - network.row_start[row])
            for k in range(network.row_start[row], network.row_start[row + 1]):
                other = network.other[k]
                if self.reached[other] != self.trial and network.multiplier[row] * network.row_value[k] < 0.0:
                    if self.blocked[network.link[network.row_index[k]]] != self.trial:
                        self.reached[other], self.queue[count] = self.trial, other
                        count += 1
        self.knapsack.work += 2 * (network.count + network.entrances)

    def _sum_nodes(self) -> bool:
        """Adds up the nodes that were not reached, in each commodity where they have a demand. False if none has."""
        knapsack, network = self.knapsack, self.network
        knapsack.clear()
        first = 0
        demand = 0.0
        for place in range(network.count):
            row = network.nodes[place]
            if self.reached[row] != self.trial:
                demand += self.demand[row]
            if place + 1 == network.count or network.component[network.nodes[place + 1]] != network.component[row]:
                for k in range(first if demand > parameters.OFF_BOUND else place + 1, place + 1):
                    if self.reached[network.nodes[k]] != self.trial:
                        knapsack.add_row(network.nodes[k], network.multiplier[network.nodes[k]])
                first, demand = place + 1, 0.0
        return knapsack.length > 0

    def _sum_links(self) -> None:
        """Cancels each inflow by its link, and so too a continuous capacity that this brings in.

        A variable bound is left to the rounding, which may do better with the flow itself.
        """
        knapsack, network = self.knapsack, self.network
        k = 0
        while k < knapsack.length:
            column = knapsack.support[k]
            k += 1
            if column < knapsack.columns and knapsack.weight[column] > 0.0 and network.link[column] < network.rows:
                link = network.link[column]
                if network.row_start[link + 1] - network.row_start[link] > 2 or knapsack.nearest[2 * column + 1] < 0:
                    knapsack.add_row(link, -knapsack.weight[column] / network.row_value[network.link_entry[column]])
