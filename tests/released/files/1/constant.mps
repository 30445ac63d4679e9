NAME          model FREE
ROWS
 N  obj
 G  r0
COLUMNS
    Constant  obj       3
    nancy     obj       1
    nancy     r0        1
RHS
    RHS       r0        2
    RHS       obj       0.1
BOUNDS
 FX BOUND     Constant  1
ENDATA
