"""The search tree: take the node of least bound, and plunge below it while the bound stays close."""

import math
from math import inf

import numpy as np

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.branching.reliability import Brancher
from linform.backends.simplex._integer.common.arrays import doubled, indices
from linform.backends.simplex._integer.common.options import Options
from linform.backends.simplex._integer.common.outcome import PRUNED, SOLVED, STOPPED, UNBOUNDED
from linform.backends.simplex._integer.dense.depth_first import DepthFirst
from linform.backends.simplex._integer.heuristics.diving import Diver
from linform.backends.simplex._integer.heuristics.rounding import Rounder
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation
from linform.backends.simplex._integer.symmetry.breaking import Breaker
from linform.backends.simplex._integer.tree.nodes import Nodes


class Tree:
    """Branch and bound below a solved root."""

    def __init__(
        self, relaxation: Relaxation, brancher: Brancher, rounder: Rounder, diver: Diver, options: Options
    ) -> None:
        self.relaxation = relaxation
        self.domain = relaxation.domain
        self.brancher = brancher
        self.rounder = rounder
        self.diver = diver
        self.heuristics = options.heuristics
        self.lazy = relaxation.run.conditions.lazy is not None
        # Whether some node has a feasible point and a ray that no choice can block.
        self.unbounded = False
        allowance = parameters.STRONG_ALLOWANCE + min(relaxation.budget.iterations, parameters.STRONG_ROOT_CAP)
        self.allowance = parameters.STRONG_SUB_MIP_ALLOWANCE if options.nested else allowance
        self.nodes = Nodes(relaxation.columns, len(relaxation.program.row_lb))
        self.links = self.nodes.links
        # The links that the domain holds, by depth, and the size of its trail before each.
        self.path = indices(parameters.FIRST_CAPACITY)
        self.mark = indices(parameters.FIRST_CAPACITY + 1)
        self.depth = 0
        self.tip = 0
        # The nodes of the current plunge that are not in the heap; the last is next.
        self.stack = indices(parameters.FIRST_CAPACITY)
        self.stacked = 0
        self.breaker: Breaker | None = None
        # The top of the stack of a plunge that has paused. Meanwhile these nodes are in the heap.
        self.paused = indices(parameters.RESUMED_NODES)
        self.pauses = 0
        self.dense = DepthFirst(relaxation, brancher)
        self.node_limit, self.work_limit, self.enough = 0, options.work_limit, inf
        self.solved = 0
        self.work = 0.0
        self.iterations = 0.0
        # The like for the nodes that started from their parent's basis, which those of the dense search cannot.
        self.warm_nodes = self.warm_work = 0.0
        # The mean rise of the objective from a parent to a child, of late.
        self.rise = 0.0
        # The least bound among nodes that could be neither solved nor split, and their number.
        self.unresolved_bound = inf
        self.unresolved = 0
        # The leaves that were whole within the tolerance, and yet did not close.
        self.trickle_flows = 0
        # The relaxed point of a recent node with a good bound, for the heuristics.
        self.sample = relaxation.x_array.copy()
        self.root_x = relaxation.x_array.copy()
        # Where integers have no bounds a plunge can go on for ever, and only the shallowest nodes first is fair.
        lower, upper = self.domain.bounds()
        self.endless = bool(np.any((upper - lower)[relaxation.run.problem.integers] > parameters.ENDLESS_RANGE))
        self.dense_start = inf if self.endless and self.relaxation.safe else parameters.DENSE_START
        self._store_basis(self._stack(self.nodes.create(0, relaxation.objective, 0.0, 0.0, 0.0)))
        self._end_plunge()

    def bound(self) -> float:
        """The least bound of any open node, between calls of `explore`."""
        return min(self.nodes.least_bound(), self.unresolved_bound)

    def return_to_root(self) -> None:
        """Leaves the domain with the global bounds, and drops the nodes beyond the cutoff."""
        self._move_to(0)
        self.relaxation.learner.settle()
        self.nodes.prune(self.relaxation.cutoff)

    def evaluate(self, place: int) -> float:
        """The objective of the relaxation of the node at this place in the heap, up to the cutoff. It stays open."""
        node = self.nodes.heap[place]
        if self._move_to(self.nodes.link[node]):
            self._load_basis(node)
            if self.relaxation.solve() == SOLVED:
                return self.relaxation.objective
        return self.relaxation.cutoff

    def explore(self, node_limit: int, work_limit: float, enough: float) -> None:
        """Plunges until a limit or a new incumbent is reached, or no node has a bound below `enough`."""
        budget = self.relaxation.budget
        cutoff = self.relaxation.cutoff
        self.node_limit, self.enough = node_limit, enough
        while self.nodes.waiting and self.nodes.least_bound() < enough and self.solved < node_limit:
            if self.relaxation.learner.is_crowded():
                self._move_to(0)
            self._plunge(node_limit, work_limit, enough)
            if self.relaxation.cutoff < cutoff or self.unbounded or budget.work >= work_limit or budget.is_over():
                return

    def _plunge(self, node_limit: int, work_limit: float, enough: float) -> None:
        nodes, relaxation = self.nodes, self.relaxation
        least = nodes.least_bound()
        for k in range(self.pauses):
            if nodes.bound[self.paused[k]] < enough and nodes.take(self.paused[k]):
                self._stack(self.paused[k])
        self.pauses = 0
        if not self.stacked:
            self._stack(nodes.pop())
        self.stacked -= 1
        node = self.stack[self.stacked]
        steps = 0
        backtracks = 0
        while True:
            stacked = self.stacked
            self._process(node, steps == 0)
            warm = self.stacked > stacked
            steps += 1
            backtracks += not warm
            if not self.stacked or self.unbounded or self.solved >= node_limit or relaxation.budget.is_over():
                break
            node = self.stack[self.stacked - 1]
            longest = parameters.PLUNGE_STEPS + parameters.PLUNGE_STEPS_PER_INTEGER * relaxation.integers.shape[0]
            if backtracks > parameters.PLUNGE_BACKTRACKS or (self.endless and steps > longest):
                break
            if relaxation.cutoff < inf:
                if nodes.bound[node] >= enough:
                    break
                share = 1.0 if warm and steps < parameters.PLUNGE_FREE_STEPS else parameters.PLUNGE_SHARE
                if least > -inf and nodes.bound[node] > least + share * (relaxation.cutoff - least):
                    break
            elif backtracks > parameters.PLUNGE_BLIND_BACKTRACKS:
                break
            if relaxation.budget.work >= work_limit and not self.endless:
                self.pauses = min(self.stacked, parameters.RESUMED_NODES)
                for k in range(self.pauses):
                    self.paused[k] = self.stack[self.stacked - self.pauses + k]
                break
            self.stacked -= 1
        self._end_plunge()

    def _end_plunge(self) -> None:
        for k in range(self.stacked):
            self.nodes.push(self.stack[k])
        self.stacked = 0

    def _stack(self, node: int) -> int:
        if self.stacked == self.stack.shape[0]:
            self.stack = doubled(self.stack)
        self.stack[self.stacked] = node
        self.stacked += 1
        return node

    def _store_basis(self, node: int) -> None:
        self.relaxation.engine.get_basis(self.nodes.column_codes, self.nodes.row_codes)
        self.nodes.store_basis(node)

    def _load_basis(self, node: int) -> None:
        if self.nodes.load_basis(node):
            self.relaxation.engine.set_basis(self.nodes.column_codes, self.nodes.row_codes)

    def _reserve(self, depth: int) -> None:
        while depth >= self.path.shape[0]:
            self.path, self.mark = doubled(self.path), doubled(self.mark)

    def _move_to(self, target: int) -> bool:
        """Gives the domain a link's bounds, undoing only what that link does not share. False if they conflict."""
        links, domain = self.links, self.domain
        depth = links.depth[target]
        self._reserve(depth)
        link = target
        while link and (links.depth[link] > self.depth or self.path[links.depth[link]] != link):
            self.path[links.depth[link]] = link
            link = links.parent[link]
        shared = links.depth[link]
        if shared < self.depth:
            domain.undo(self.mark[shared + 1])
        links.hold(target)
        links.release(self.tip)
        self.tip = target
        self.depth = shared
        if shared == 0 and depth and not self.relaxation.learner.settle():
            return False
        while self.depth < depth:
            self.depth += 1
            link = self.path[self.depth]
            self.mark[self.depth] = domain.size
            domain.tighten(links.literal[link], links.value[link])
            if not domain.propagate():
                self.relaxation.learner.learn_from_propagation()
                self._retreat()
                return False
        return True

    def _retreat(self) -> None:
        """Undoes the deepest link, so that the domain is feasible again."""
        if self.depth:
            self.domain.undo(self.mark[self.depth])
            self.depth -= 1

    def _append(self, literal: int, value: float, mark: int) -> None:
        """Makes a bound of the current node part of what its descendants inherit. The root's bounds stay anyway."""
        if self.tip == 0:
            return
        link = self.links.extend(self.tip, literal, value)
        self.links.release(self.tip)
        self.tip = link
        self.depth += 1
        self._reserve(self.depth)
        self.path[self.depth] = link
        self.mark[self.depth] = mark

    def _process(self, node: int, first: bool) -> None:
        """Solves a node and stacks its children. Only a plunge's first node needs its parent's basis."""
        nodes, relaxation = self.nodes, self.relaxation
        link, bound = nodes.link[node], nodes.bound[node]
        if bound > relaxation.cutoff or self.domain.refuted or (self.depth == 0 and self.domain.infeasible):
            nodes.discard(node)
            return
        budget = relaxation.budget
        work, iterations = budget.work, budget.iterations
        result = PRUNED
        inferences = 0
        if self._move_to(link):
            inferences = self.domain.size - self.mark[self.depth]
            self._break_symmetry()
            if first:
                self._load_basis(node)
            result = relaxation.solve()
        if result == STOPPED:
            nodes.push(node)
            return
        self.solved += 1
        self.work += budget.work - work
        self.iterations += budget.iterations - iterations
        if link and nodes.origin[node] > -inf:
            self.warm_nodes += 1.0
            self.warm_work += budget.work - work
            literal = self.links.literal[link]
            self.brancher.record_trial(literal, inferences, result == PRUNED)
            if result == SOLVED:
                self.brancher.record_gain(literal, nodes.distance[node], relaxation.objective - nodes.origin[node])
            elif result == PRUNED and relaxation.cutoff < inf and inferences:
                self.brancher.record_gain(literal, nodes.distance[node], relaxation.cutoff - nodes.origin[node])
            rise = (relaxation.objective if result == SOLVED else relaxation.cutoff) - nodes.origin[node]
            if rise < inf:
                self.rise += (max(rise, 0.0) - self.rise) / min(self.solved, parameters.RISE_MEMORY)
        nodes.discard(node)
        if first and result == SOLVED and relaxation.fractionals:
            self.sample[:] = relaxation.x_array
            if self.heuristics and self.diver.is_due():
                self.diver.dive_next(self.work + self.brancher.work)
                result = relaxation.solve()
        self._expand(result, bound)
        if self.domain.infeasible:
            relaxation.learner.learn_from_propagation()
            self._retreat()

    def _break_symmetry(self) -> None:
        breaker, domain = self.breaker, self.domain
        if breaker is None:
            return
        breaker.begin()
        for depth in range(1, self.depth + 1):
            if self.links.chosen[self.path[depth]]:
                breaker.add(self.links.literal[self.path[depth]] >> 1)
        breaker.reduce()
        mark = domain.size
        breaker.fix_orbits(self.work + self.brancher.work)
        end = domain.size
        if domain.propagate():
            for k in range(mark, end):
                self._append(domain.trail_literal[k], domain.bound[domain.trail_literal[k]], mark)

    def _expand(self, result: int, bound: float) -> None:
        """Closes or splits the current node, whose relaxation has just ended with this result."""
        relaxation, brancher = self.relaxation, self.brancher
        for attempt in range(parameters.NODE_RESOLVES):
            if result != SOLVED:
                break
            objective = relaxation.objective
            bound = max(bound, objective)
            if self._add_lazy_rows(False):
                result = relaxation.solve()
                continue
            if relaxation.fractionals == 0:
                if self._close_leaf(bound):
                    return
                result = relaxation.solve()
                continue
            if self.heuristics:
                self.rounder.round_safely()
            if bound > relaxation.cutoff or not self._fix_by_reduced_costs():
                return
            if not self._is_within_domain():
                result = relaxation.solve()
                continue
            if self._search_densely(bound):
                return
            rank = objective + brancher.predicted_rise()
            spare = 1.0 + (parameters.STRONG_SHARE * self.iterations - brancher.iterations) / self.allowance
            limit = parameters.TRIAL_AT_ROOT
            if self.solved > 1:
                limit = parameters.TRIAL_MULTIPLE * self.iterations / (self.solved - self.dense.nodes)
                limit = min(max(parameters.TRIAL_FEWEST, limit), parameters.TRIAL_MOST)
            brancher.choose(min(max(spare, 0.0), 1.0), int(limit))
            up_closed = brancher.up_bound == inf or brancher.up_bound > relaxation.cutoff
            down_closed = brancher.down_bound == inf or brancher.down_bound > relaxation.cutoff
            if up_closed and down_closed:
                return
            if not (up_closed or down_closed) or attempt > parameters.NODE_STRONG_FIXINGS:
                self._split(brancher.column, brancher.at, bound, objective, rank)
                return
            literal = 2 * brancher.column + up_closed
            value = math.ceil(-brancher.at if up_closed else brancher.at)
            self._append(literal, value, self.domain.size)
            self.domain.tighten(literal, value)
            result = relaxation.solve()
        if result == STOPPED or result == SOLVED:
            self.links.hold(self.tip)
            self._store_basis(self._stack(self.nodes.create(self.tip, bound, bound, bound, 0.0)))
        elif result == UNBOUNDED and relaxation.choices is not None:
            self._split_unbounded(bound)
        elif result != PRUNED and not self._split_anywhere(bound, True):
            self._solve_fixed(bound)

    def _search_densely(self, bound: float) -> bool:
        """Hands the solved node to the dense search, and takes back what that leaves open. False if it does nothing."""
        dense, links, cutoff = self.dense, self.links, self.relaxation.cutoff
        own = self.solved - dense.nodes
        if own < self.dense_start or self.breaker is not None or dense.work > parameters.DENSE_MULTIPLE * self.work:
            return False
        if not dense.is_promising(self.warm_work / (self.warm_nodes + 1.0)):
            return False
        nodes = dense.nodes
        budget = self.relaxation.budget
        work = min(parameters.DENSE_WORK, min(self.work_limit, budget.work_limit) - budget.work)
        dense.search(min(cutoff, self.enough), self.node_limit - self.solved, work)
        self.solved += dense.nodes - nodes
        self.relaxation.engine.get_basis(self.nodes.column_codes, self.nodes.row_codes)
        if self.enough < cutoff:
            # What was closed by the gap alone stays behind as one node.
            links.hold(self.tip)
            self._leave_open(self.tip, max(bound, self.enough))
        if dense.length == 0:
            return dense.bound == inf
        link = self.tip
        links.hold(link)
        for k in range(dense.length):
            if dense.waiting[k] < inf:
                self._leave_open(self._branch(link, dense.literal[k] ^ 1, 1.0 - dense.value[k]), dense.waiting[k])
            parent, link = link, self._branch(link, dense.literal[k], dense.value[k])
            links.release(parent)
        self._leave_open(link, dense.bound)
        return True

    def _branch(self, parent: int, literal: int, value: float) -> int:
        link = self.links.extend(parent, literal, value)
        self.links.chosen[link] = 1
        return link

    def _leave_open(self, link: int, bound: float) -> None:
        """Puts a node in the heap, with the basis last read and the caller's reference to the link."""
        if bound == inf:
            self.links.release(link)
            return
        rank = self.links.depth[link] if self.endless else bound
        node = self.nodes.create(link, self.relaxation.rounded_bound(bound), rank, -inf, 0.0)
        self.nodes.store_basis(node)
        self.nodes.push(node)

    def _fix_by_reduced_costs(self) -> bool:
        relaxation, domain = self.relaxation, self.domain
        if relaxation.cutoff == inf:
            return True
        mark = domain.size
        relaxation.read_reduced_costs()
        relaxation.fix_by_reduced_costs(relaxation.x, relaxation.reduced, relaxation.objective)
        # All of them are undone together, at the first one's mark, because nodes only ever branch off the last.
        for k in range(mark, min(domain.size, mark + parameters.KEPT_FIXINGS)):
            literal = domain.trail_literal[k]
            self._append(literal, domain.bound[literal], mark)
        return domain.propagate()

    def _is_within_domain(self) -> bool:
        """Whether every fractional column still has room on both sides."""
        for k in range(self.relaxation.fractionals):
            column = self.relaxation.fractional[k]
            if not self.domain.lower(column) < self.relaxation.x[column] < self.domain.upper(column):
                return False
        return True

    def _split(self, column: int, value: float, bound: float, objective: float, rank: float) -> None:
        brancher = self.brancher
        up_first = value - math.floor(value) + (value - self.root_x[column]) >= parameters.UP_FIRST
        self.relaxation.engine.get_basis(self.nodes.column_codes, self.nodes.row_codes)
        rank = self.depth if self.endless else rank - parameters.DEPTH_TIE_BREAK * self.depth
        for turn in range(2):
            up = (turn == 1) == up_first
            position = value if up else -value
            proven = max(bound, brancher.up_bound if up else brancher.down_bound)
            if proven < inf:
                proven = self.relaxation.rounded_bound(proven)
                target = math.ceil(position)
                link = self._branch(self.tip, 2 * column + (not up), target)
                self.nodes.store_basis(self._stack(self.nodes.create(link, proven, rank, objective, target - position)))

    def _add_lazy_rows(self, rejected: bool) -> bool:
        if not (self.lazy and self.relaxation.run.add_lazy_rows(self.relaxation.x_array, rejected)):
            return False
        self.nodes.add_rows(len(self.relaxation.program.row_lb))
        return True

    def _split_unbounded(self, bound: float) -> None:
        """Branches on a choice that can block the ray. If none can, any feasible point of the node settles it."""
        relaxation = self.relaxation
        column = relaxation.blocking_choice()
        if column < 0 and relaxation.fractionals == 0:
            relaxation.offer(relaxation.x_array)
            self.unbounded = True
            return
        value = 0.5 if column >= 0 else relaxation.x[relaxation.fractional[0]]
        self.brancher.up_bound = bound
        self.brancher.down_bound = bound
        self._split(column if column >= 0 else relaxation.fractional[0], value, bound, bound, 0.0)

    def _close_leaf(self, bound: float) -> bool:
        """Deals with a point that is whole within the tolerance, though rounding may break it through a big-M row.

        False if lazy rows have been added, and the node must be solved again.
        """
        relaxation = self.relaxation
        relaxation.offer(relaxation.x_array)
        if relaxation.run.is_closed(bound):
            return True
        if self._add_lazy_rows(True):
            return False
        # A repair costs as much as many nodes, so where trickle flows are common most of them are only branched on.
        self.trickle_flows += 1
        due = self.trickle_flows <= parameters.FIRST_REPAIRS or self.trickle_flows % parameters.REPAIR_INTERVAL == 0
        if not due and self._split_anywhere(bound, False):
            return True
        exact = relaxation.run.repair(relaxation.x_array)
        relaxation.update_cutoff()
        if not relaxation.run.is_closed(bound) and self._add_lazy_rows(True):
            return False
        risen = exact > bound + parameters.REPAIR_RISE * abs(bound)
        if not relaxation.run.is_closed(bound) and not self._split_anywhere(bound, risen):
            self._give_up(max(bound, exact) if not risen or self._is_fixed() else bound)
        return True

    def _solve_fixed(self, bound: float) -> None:
        """Solves afresh a node whose integers are all fixed."""
        exact = self.relaxation.run.repair(np.clip(self.relaxation.x_array, *self.domain.bounds()))
        self.relaxation.update_cutoff()
        self._give_up(max(bound, exact) if self._is_fixed() else bound)

    def _is_fixed(self) -> bool:
        """A node that cannot be split may still have a free integer, too large to branch on."""
        integers = self.relaxation.integers
        k = 0
        while k < integers.shape[0] and self.domain.width(integers[k]) == 0.0:
            k += 1
        return k == integers.shape[0]  # type: ignore[no-any-return]

    def _give_up(self, bound: float) -> None:
        if bound < inf and not self.relaxation.run.is_closed(bound):
            self.unresolved_bound = min(self.unresolved_bound, bound)
            self.unresolved += 1

    def _split_anywhere(self, bound: float, even_if_whole: bool) -> bool:
        """Branches on the unfixed column that is furthest from an integer, however near that is."""
        relaxation, domain = self.relaxation, self.domain
        chosen = -1
        largest = -1.0 if even_if_whole else 0.0
        for k in range(relaxation.integers.shape[0]):
            column = relaxation.integers[k]
            value = relaxation.x[column]
            error = abs(value - math.floor(value + 0.5))
            if domain.width(column) > 0.0 and error > largest and abs(value) < parameters.LARGEST_BRANCHING_VALUE:
                chosen, largest = column, error
        if chosen < 0:
            return False
        value = min(max(math.floor(relaxation.x[chosen]), domain.lower(chosen)), domain.upper(chosen) - 1.0) + 0.5
        self.brancher.up_bound = bound
        self.brancher.down_bound = bound
        self._split(chosen, value, bound, bound, bound)
        return True
