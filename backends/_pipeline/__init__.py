"""One solve."""
