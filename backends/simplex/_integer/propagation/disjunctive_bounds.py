"""Bounds that follow from both values of a choice, and so hold outright.

With z = 0 ⇒ x ≤ 0 and z = 1 ⇒ x ≤ 10, no row bounds x. The relaxation is then unbounded until every such choice is
made, and no node can be pruned before that.
"""

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.arrays import floats, indices
from linform.backends.simplex._integer.propagation.choices import ChoicePropagator


def tighten_disjunctively(choices: ChoicePropagator, work: float) -> None:
    """Probes each choice, again while that bounds a literal which had no bound. The domain takes the result."""
    domain = choices.domain
    literals = domain.bound.shape[0]
    # For each literal, its bound at the value 0 and the probe that found it; and the literals that both values raise.
    reached, probe, shared = floats(literals), indices(literals), indices(literals)
    probes = 0
    progress = True
    while progress:
        progress = False
        for k in range(choices.column.shape[0]):
            if domain.infeasible or domain.work > work:
                return
            probes += 1
            mark = domain.size
            count = 0
            for value in range(2):
                if _try(choices, 2 * k + value):
                    for place in range(mark, domain.size):
                        literal = domain.trail_literal[place]
                        if value == 0:
                            reached[literal], probe[literal] = domain.bound[literal], probes
                        elif probe[literal] == probes:
                            reached[literal], probe[literal] = min(reached[literal], domain.bound[literal]), 0
                            shared[count] = literal
                            count += 1
                domain.undo(mark)
            for place in range(count):
                progress = progress or domain.bound[shared[place]] < -parameters.HUGE
                domain.tighten(shared[place], reached[shared[place]])
            domain.propagate()


def _try(choices: ChoicePropagator, side: int) -> bool:
    domain = choices.domain
    domain.fix(choices.column[side >> 1], side & 1)
    for entry in range(choices.start[side], choices.end[side]):
        domain.tighten(choices.literal[entry], choices.value[entry])
    domain.work += parameters.TEST_CHARGE * (1 + choices.end[side] - choices.start[side])
    return domain.propagate()
