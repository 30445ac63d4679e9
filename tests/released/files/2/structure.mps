* linform: the objective's constant is the cost of Constant
* linform: upper sides of ranges end in _upper
* linform: semicontinuous spare -1.0 5.0
NAME          lots FREE
OBJSENSE
    MAX
ROWS
 N  obj       2 1 0 0.01
 N  obj2      1 -1 0 0
 L  cap
 G  idle
 L  idle_upper
 E  busy
COLUMNS
    lot       obj       1
    lot       cap       1
    lot       idle      1
    lot       idle_upper  1
    _S1       obj       2
    _S1       cap       1
    _S1       busy      1
    spare     cap       1
    spare     idle      -1
    spare     idle_upper  -1
    spare     obj2      1
    MARKER    'MARKER'                 'INTORG'
    z         obj       0
    MARKER    'MARKER'                 'INTEND'
    Constant  obj       7
    Constant  obj2      -0.5
RHS
    RHS       cap       12
    RHS       idle      1
    RHS       idle_upper  3
    RHS       busy      4
BOUNDS
 LO BOUND     spare     -1
 UP BOUND     spare     5
 BV BOUND     z
 FX BOUND     Constant  1
 LO BOUND     lot       0.1
 SC BOUND     lot       1e+30
 LO BOUND     _S1       2
 SI BOUND     _S1       9
SOS
 S1 one
    lot       1
    spare     2
 S2 two
    _S1       0.3333333333333333
    spare     20
    lot       30
INDICATORS
 IF idle      z         0
 IF idle_upper  z         0
 IF busy      z         1
ENDATA
