"""Ways to find good feasible points early. None of them affects what the search proves."""
