"""Arrays of variables, expressions and constraints: what they all share, and the arrays by shape."""
