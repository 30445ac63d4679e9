"""MPS and LP text, to and from LP.General plus names."""
