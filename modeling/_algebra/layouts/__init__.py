"""How an array's flat elements are arranged: by a shape, or by labels on one sparse axis with named levels.

Start with layout.py, then labels.py. building.py makes labels from an index, tables.py reads labelled data, and
matching.py aligns two sets of labels. times.py holds labels that are times, steps.py puts a level in order,
ranges.py selects a stretch of it, and periods.py knows the calendar. columns.py reads polars and Arrow,
long_tables.py tells their labels from their values, and exporting.py goes back. All of it answers with places, and none
of it knows an expression.
"""
