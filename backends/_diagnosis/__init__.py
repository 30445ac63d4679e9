"""Proves, explains and ranges the answer to an LP.General, alike whichever backend gave that answer.

Start with `verification.py`, `conflict.py` or `ranging.py`, one for each job. They ask further LPs of the pipeline
through `auxiliary.py`; `certificates.py` and `basis.py` compute what a backend did not give.
"""
