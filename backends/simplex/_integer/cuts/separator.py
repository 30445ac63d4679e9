"""One round of every family of cuts."""

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.cuts.clique import separate_cliques
from linform.backends.simplex._integer.cuts.gomory import separate_gomory
from linform.backends.simplex._integer.cuts.implied_bounds import separate_implied_bounds
from linform.backends.simplex._integer.cuts.knapsack import Knapsack
from linform.backends.simplex._integer.cuts.path import Paths
from linform.backends.simplex._integer.cuts.pool import Pool
from linform.backends.simplex._integer.cuts.rounding import RoundingCuts
from linform.backends.simplex._integer.propagation.implications import Implications
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation


class Separator:
    """Adds cuts to a root relaxation, and takes out those that have gone slack."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation = relaxation
        self.pool = Pool(relaxation.domain, relaxation.x_array)
        self.implications = Implications(relaxation.domain, relaxation.x_array)
        self.rounds = self.next_row = 0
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

    def separate(self) -> int:
        """Cuts off the solved relaxation's point, and returns the number of rows added."""
        relaxation, pool = self.relaxation, self.pool
        program = relaxation.program
        self.rounds += 1
        knapsack = Knapsack(relaxation, self.implications, pool)
        rounding = RoundingCuts(knapsack)
        separate_implied_bounds(self.implications, pool)
        separate_cliques(self.implications, pool, self.work)
        self.next_row = rounding.separate(program, self.next_row, parameters.ROUNDING_WORK_MULTIPLE * self.work)
        Paths(rounding).separate(program.own_rows, parameters.PATH_WORK_MULTIPLE * self.work)
        separate_gomory(rounding, program.engine, parameters.GOMORY_ROWS, self.work)
        relaxation.budget.work += knapsack.work + pool.work + parameters.CUT_ROUND_CHARGE
        pool.work = 0.0
        most = min(parameters.CUTS_PER_ROUND + program.own_rows // 2, parameters.MOST_CUTS_PER_ROUND)
        chosen = pool.select(most, parameters.PARALLELISM)
        if len(chosen):
            if self.rounds % parameters.SLACK_CUT_ROUNDS == 0:
                self.drop_slack_cuts()
            program.add_cuts(chosen, *pool.rows(chosen))
        return len(chosen)

    def drop_slack_cuts(self) -> None:
        program = self.relaxation.program
        slack = program.slack_cuts()
        self.pool.release(program.cuts[slack & (program.cuts >= 0)])
        program.drop_cuts(slack)
