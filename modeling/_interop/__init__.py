"""Models from other libraries, each loaded on first use. `from_pulp.py` reads PuLP's."""
