"""Solves one model for many scenarios, in this process or on an executor that the user brings."""
