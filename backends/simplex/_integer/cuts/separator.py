"""One round of every family of cuts."""

from collections.abc import Callable

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.cuts.clique import Cliques
from linform.backends.simplex._integer.cuts.cut_set import CutSets
from linform.backends.simplex._integer.cuts.dicut import Dicuts
from linform.backends.simplex._integer.cuts.gomory import separate_gomory
from linform.backends.simplex._integer.cuts.implied_bounds import separate_implied_bounds
from linform.backends.simplex._integer.cuts.knapsack import Knapsack
from linform.backends.simplex._integer.cuts.network import Network
from linform.backends.simplex._integer.cuts.path import Paths
from linform.backends.simplex._integer.cuts.pool import Pool
from linform.backends.simplex._integer.cuts.rounding import RoundingCuts
from linform.backends.simplex._integer.cuts.zero_half import ZeroHalf
from linform.backends.simplex._integer.propagation.implications import Implications
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation
from linform.transforms._types import Mask


class Separator:
    """Adds cuts to a relaxation. The domain must hold the global bounds, so that the cuts hold at every node."""

    def __init__(self, relaxation: Relaxation) -> None:
        problem = relaxation.run.problem
        self.relaxation = relaxation
        self.pool = Pool(relaxation.domain, relaxation.x_array)
        self.implications = Implications(relaxation.domain, relaxation.x_array)
        self.cliques = Cliques(problem, self.implications, self.pool)
        self.network = Network(problem)
        self.random = np.random.default_rng(abs(relaxation.budget.settings.seed or 0))
        self.rounds = self.next_row = 0
        # For each family: how many rounds it last rested for, and the round in which it is due again.
        self.rests: dict[str, tuple[int, int]] = {}
        self.pool_limit = parameters.POOL_CUTS
        # The work that one family may spend in one round.
        growth = parameters.FAMILY_WORK_PER_NONZERO * relaxation.program.lp.A.nnz
        self.work = parameters.FAMILY_WORK + min(growth, parameters.FAMILY_WORK_CAP)

    def probe(self) -> bool:
        """Learns what the binaries imply, the fractional ones first. False if no point is left."""
        integers = self.relaxation.run.problem.integers
        x = self.relaxation.x_array[integers]
        fractional = np.abs(x - np.rint(x)) > parameters.PROBED_FRACTIONALITY
        return self.implications.probe(integers[fractional], self.work) and (
            self.rounds > 0 or self.implications.probe(integers, self.work)
        )

    def separate(self, at_root: bool = True) -> int:
        """Cuts off the solved relaxation's point, and returns the number of rows added.

        A family none of whose cuts is chosen rests, twice as long each time, unless the root has no other cuts.
        """
        relaxation, pool = self.relaxation, self.pool
        program = relaxation.program
        self.rounds += 1
        if pool.count > self.pool_limit:
            program.cuts = pool.forget_old(program.cuts)
            self.pool_limit = parameters.POOL_CUTS + 2 * pool.count
        knapsack = Knapsack(relaxation, self.implications, pool)
        separate_implied_bounds(self.implications, pool)
        families, found = self._families(knapsack, at_root), {}
        for name, family in families.items():
            if self.rounds >= self.rests.get(name, (0, 0))[1]:
                first = pool.count
                family()
                found[name] = first, pool.count
        most = min(parameters.CUTS_PER_ROUND + program.own_rows // 2, parameters.MOST_CUTS_PER_ROUND)
        chosen = pool.select(most if at_root else parameters.CUTS_PER_NODE, parameters.PARALLELISM)
        for name, (first, last) in found.items():
            rest = min(2 * self.rests.get(name, (0, 0))[0] or 1, parameters.LONGEST_REST)
            rest = 0 if ((first <= chosen) & (chosen < last)).any() else rest
            self.rests[name] = rest, self.rounds + 1 + rest
        relaxation.budget.work += knapsack.work + pool.work + parameters.CUT_ROUND_CHARGE
        pool.work = 0.0
        if len(chosen):
            if at_root and self.rounds % parameters.SLACK_CUT_ROUNDS == 0:
                self.drop(program.slack_cuts())
            program.add_cuts(chosen, *pool.rows(chosen))
        elif at_root and len(found) < len(families):
            self.rests.clear()
            return self.separate()
        return len(chosen)

    def _families(self, knapsack: Knapsack, at_root: bool) -> dict[str, Callable[[], None]]:
        relaxation, network = self.relaxation, self.network
        program, work = relaxation.program, self.work * (1 if at_root else parameters.NODE_FAMILY_SHARE)
        rounding = RoundingCuts(knapsack, program)
        noise = self.random.uniform(1.0, 2.0, len(program.row_lb))
        relaxation.read_reduced_costs()

        def round_rows() -> None:
            self.next_row = rounding.separate(program.own_rows, self.next_row, parameters.ROUNDING_WORK_MULTIPLE * work)

        families = {
            "clique": lambda: self.cliques.separate(relaxation.reduced_array, work),
            "zero-half": lambda: ZeroHalf(rounding).separate(noise, work),
            "rounding": round_rows,
        }
        if network.count:
            families["dicut"] = lambda: Dicuts(network, rounding).separate(noise, work)
            families["cut set"] = lambda: CutSets(network, rounding).separate(
                noise, parameters.CUT_SET_WORK_MULTIPLE * work
            )
        families["path"] = lambda: Paths(rounding).separate(program.own_rows, parameters.PATH_WORK_MULTIPLE * work)
        # A node's tableau gives long cuts, which serve little beyond that node.
        if at_root:
            families["Gomory"] = lambda: separate_gomory(rounding, program.engine, parameters.GOMORY_ROWS, work)
        return families

    def drop(self, dropped: Mask) -> None:
        """Takes cuts out of the relaxation. They stay in the pool for a while, and return if they are violated."""
        program = self.relaxation.program
        self.pool.release(program.cuts[dropped & (program.cuts >= 0)])
        program.drop_cuts(dropped)
