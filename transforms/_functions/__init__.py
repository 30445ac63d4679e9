"""Rewrites abs, max, min, piecewise-linear functions, ratios and implications into linear rows."""
