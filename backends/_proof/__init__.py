"""Checks a backend's claims against the problem as the user gave it."""
