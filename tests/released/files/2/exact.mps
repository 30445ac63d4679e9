* linform: large bounds are finite
NAME          plan FREE
OBJSENSE
    MAX
ROWS
 N  obj
 L  wood
 G  a_range
 G  rounded_range
 E  _NAME
 L  empty
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    oak_chairs  obj       2
    oak_chairs  wood      3
    oak_chairs  _NAME     1
    MARKER    'MARKER'                 'INTEND'
    x[1,2]    obj       0.3333333333333333
    x[1,2]    wood      1
    x[1,2]    a_range   1
    end       obj       -1
    end       a_range   1
    1st       a_range   -1
    1st       rounded_range  0.1
    café     obj       0.1
    café     rounded_range  1e-12
    MARKER    'MARKER'                 'INTORG'
    e8cats    obj       3
    e8cats    rounded_range  1
    _MARKER   obj       1
    _MARKER   wood      1
    MARKER    'MARKER'                 'INTEND'
    constant  obj       5
    constant  _NAME     1
RHS
    RHS       wood      10
    RHS       a_range   1
    RHS       rounded_range  -0.1
    RHS       _NAME     4
    RHS       obj       -7.25
RANGES
    RANGE     a_range   4
    RANGE     rounded_range  0.30000000000000004
* linform: exact side rounded_range 0.2
BOUNDS
 PL BOUND     oak_chairs
 MI BOUND     x[1,2]
 UP BOUND     x[1,2]    4
 LO BOUND     end       -2
 UP BOUND     end       1e+25
 FR BOUND     1st
 UP BOUND     café     1
 UP BOUND     e8cats    7
 BV BOUND     _MARKER
 FX BOUND     constant  1
ENDATA
