"""Small seeded models with known answers, for `claims.py`. Nothing here calls a solver or a checker of linform."""
