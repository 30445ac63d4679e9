"""From a file to a form: load it, decode it, scan it into a draft, and assemble the draft.

Start with `reading.py`. `mps.py` and `lp.py` lead the compiled scanners that share their prefix, and both fill a
`draft.py`, which `assembly.py` turns into a form, with `discrete.py` and `objectives.py`
for what is more than a MIP.
"""
