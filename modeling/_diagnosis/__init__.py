"""Gives a diagnosis in the user's names. The mathematics is in `backends/_diagnosis`; both load on first use."""
