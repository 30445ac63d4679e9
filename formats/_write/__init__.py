"""From a form to a file: lay it out, escape its names, print it, and put it in place.

Start with `writing.py`. `mps.py` and `lp.py` each drive the compiled `printer.py` over a `layout.py`.
"""
