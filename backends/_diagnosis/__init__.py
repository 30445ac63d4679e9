"""Proves, explains and ranges the answer to an LP.General. It works alike whichever backend gave that answer."""
