"""The sparse revised simplex method, with branch and cut for integer variables."""
