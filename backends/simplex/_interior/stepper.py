"""One step of Mehrotra's predictor-corrector method, with Gondzio's centrality correctors.

Each step factorises once. The predictor aims at p·d = 0, and its success sets the target μ for the products. Mehrotra's
corrector adds μ and the second-order term. Each further corrector looks a little beyond the longest step, and pulls the
products that stray there back towards μ. A corrector is added with the weight that allows the longest step, as Colombo
and Gondzio propose. The primal and the dual *side* each have their own weights and their own step.
"""

import numpy as np

from linform.backends.simplex._interior import parameters
from linform.backends.simplex._interior.analysis import Analysis
from linform.backends.simplex._interior.iterate import Iterate

SIDES = (0, 1)


class Stepper:
    """Moves an iterate, which must have been measured. The point changes only once nothing can stop the step."""

    def __init__(self, iterate: Iterate, analysis: Analysis) -> None:
        self.iterate, self.point, self.newton = iterate, iterate.point, iterate.newton
        self.pairs, self.correctors = len(iterate.distances), analysis.correctors
        self.direction, self.correction = self.newton.new_pair(), self.newton.new_pair()
        self.zero, self.errors = self.newton.new_residuals(), self.newton.new_residuals()
        self.shift = parameters.AUGMENTED_REGULARISATION if len(analysis.apart) else parameters.DUAL_REGULARISATION

    def step(self, tolerance: float) -> None:
        iterate, newton = self.iterate, self.newton
        free = iterate.x[iterate.problem.upper.stop :]
        ratio = iterate.dual_size / iterate.primal_size
        free_diagonal = parameters.FREE_SHARE * iterate.mean / (free**2 + iterate.primal_size**2)
        newton.factorise(self.point, free_diagonal, parameters.PRIMAL_REGULARISATION * ratio, self.shift / ratio)
        targets = np.multiply(iterate.distances, iterate.multipliers, out=self.direction.dual[: self.pairs])
        np.negative(targets, out=targets)
        newton.solve(self.point, iterate.residuals, self.direction)
        if iterate.mean:
            self.correct()
        self.refine(tolerance)
        for side, length in enumerate(self.choose_lengths()):
            newton.add(self.point[side], length, self.direction[side])

    def choose_target(self, lengths: list[float]) -> float:
        iterate, mean = self.iterate, self.iterate.mean
        left = self.newton.mean_product(self.point, self.direction, lengths[0], lengths[1]) / mean
        target = mean * min(min(left, 1.0) ** 3, parameters.MOST_CENTRING)
        # Where the residuals keep the objectives apart, smaller products would only spoil the linear algebra.
        return max(target, min(mean, parameters.GAP_SHARE * abs(iterate.cost - iterate.value) / self.pairs))

    def correct(self) -> None:
        newton, pairs, point, direction = self.newton, self.pairs, self.point, self.direction
        lengths = [newton.ratio_test(point[side], direction[side], 1.0)[0] for side in SIDES]
        target, targets = self.choose_target(lengths), self.correction.dual[:pairs]
        np.subtract(target, np.multiply(direction.primal[:pairs], direction.dual[:pairs], out=targets), out=targets)
        lengths = self.add_corrector(max(lengths[0] * lengths[1], parameters.LEAST_WEIGHT), [0.0, 0.0])
        low, high = target / parameters.CENTRAL_RANGE, target * parameters.CENTRAL_RANGE
        for _ in range(self.correctors):
            if min(lengths) > parameters.LONG_STEP:
                break
            aims, before = [min(1.0, length + parameters.ASPIRATION) for length in lengths], sum(lengths)
            newton.aim(point, direction, aims[0], aims[1], low, high, targets)
            lengths = self.add_corrector(lengths[0] * lengths[1], lengths)
            if sum(lengths) - before < parameters.LEAST_GAIN * (sum(aims) - before):
                break

    def add_corrector(self, least_weight: float, lengths: list[float]) -> list[float]:
        """Solves for the targets in `correction`, and adds it on each side whose step it does not shorten."""
        newton, reached = self.newton, []
        newton.solve(self.point, self.zero, self.correction)
        for side in SIDES:
            length, weight = newton.weigh(self.point[side], self.direction[side], self.correction[side], least_weight)
            if length >= lengths[side]:
                newton.add(self.direction[side], weight, self.correction[side])
            reached.append(max(length, lengths[side]))
        return reached

    def refine(self, tolerance: float) -> None:
        """Iterative refinement, which takes the effects of rounding and of regularisation out of the direction."""
        iterate, newton = self.iterate, self.newton
        sizes = (iterate.primal_size, iterate.dual_size)
        allowed = parameters.REFINED_SHARE * np.maximum(iterate.errors[:2], tolerance) * sizes

        def add(multiple: float) -> None:
            for side in SIDES:
                newton.add(self.direction[side], multiple, self.correction[side])

        def measure() -> float:
            return float((newton.measure(self.direction, iterate.residuals, self.errors) / allowed).max())

        error = measure()
        for _ in range(parameters.MOST_REFINEMENTS):
            if error <= 1:
                break
            self.correction.dual[: self.pairs] = 0.0
            newton.solve(self.point, self.errors, self.correction)
            add(1.0)
            before, error = error, measure()
            if error > before:
                add(-1.0)
            if not error < before / 2:
                break

    def choose_lengths(self) -> list[float]:
        """Mehrotra's rule: each step stops where the product of the pair that blocks it is a share of the mean."""
        point, direction, shortest = self.point, self.direction, parameters.SHORTEST_SHARE
        tests = [self.newton.ratio_test(point[side], direction[side], 1 / shortest) for side in SIDES]
        full = [min(1.0, longest) for longest, _ in tests]
        wanted = parameters.BLOCKING_SHARE * self.newton.mean_product(point, direction, full[0], full[1])
        lengths = []
        for side, (longest, k) in enumerate(tests):
            share = 1.0
            if k >= 0:
                product = point[side][k] * (point[1 - side][k] + full[1 - side] * direction[1 - side][k])
                share = 1 - wanted / product if product > max(wanted, 0.0) else 0.0
            lengths.append(min(1.0, longest * min(max(share, shortest), parameters.LONGEST_SHARE)))
        return lengths
