"""The functions that can define a column, and what their arguments are.

ABSOLUTE     e and −e
MAXIMUM      any number of expressions
MINIMUM      their negatives: the column is the maximum of those, so minus the minimum
PIECEWISE    e, then the breakpoints' k abscissae, then their k ordinates, as constants
SUM          e alone: a partial sum that long running sums and windows share. It is linear, and users never see it
RATIO        the numerator and the denominator
IMPLICATION  a switch that is 0 or 1, e, then e's lower and upper side as constants; the column is e's excess
             over its sides when the switch is on
SOS1, SOS2   each member of a special ordered set plus its weight, by increasing weight; the column is zero
"""

ABSOLUTE, MAXIMUM, MINIMUM, PIECEWISE, SUM, RATIO, IMPLICATION, SOS1, SOS2 = range(9)
