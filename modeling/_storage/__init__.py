"""Flat arrays."""
