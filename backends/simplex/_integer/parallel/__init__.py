"""One search on several cores, as a supervisor and its workers.

Start with `supervisor.py`, an ordinary search that lends out nodes; `worker.py` is the other side. They send each other
`messages.py`, and `sharing.py` decides what changes hands. Each worker is a process (`process.py`), since nearly half
of a search is spent outside the simplex method and holds the GIL.
"""
