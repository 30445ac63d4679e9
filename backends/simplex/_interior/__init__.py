"""The primal-dual interior-point method. It ends near the centre of the optimal face, and knows of no basis.

Start at `method`, the iteration, whose passes over the vectors are in `newton`. Before it, `analysis` chooses the
linear system and predicts its cost, for the scaled form in `problem`. `resources` limits the threads and checks
the memory.
"""
