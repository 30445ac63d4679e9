"""The primal-dual interior-point method. It ends near the centre of the optimal face, and knows of no basis.

Start at `method`, which decides when to end. It moves an `iterate` from its `start` by the steps of `stepper`, whose
linear algebra is in `newton`. Before that, `analysis` chooses the linear system and predicts its cost, for the scaled
form in `problem`. `resources` limits the threads and checks the memory.
"""
