"""What the backends share with each other and with the pipeline above them.

Each file stands alone: `basis.py` and `entries.py` for warm starts, `interrupt.py` for Ctrl-C, `objective.py` for
options about the objective, `options.py` for the error about an unknown option, and `tables.py` for traces and reports.
"""
