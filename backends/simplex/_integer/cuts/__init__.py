"""Inequalities that every integer point satisfies and the relaxed point does not. One file holds one family."""
