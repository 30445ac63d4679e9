"""Learns from a node that has no point within the cutoff, so that no other node fails for the same reason.

Start with `analysis.py`, which traces a failed propagation back to a nogood. `dual_proofs.py` turns a failed relaxation
into an inequality, and `learner.py` decides when either is worth its work. All that is learnt holds for every feasible
point within the cutoff, wherever in the tree it lies.
"""
