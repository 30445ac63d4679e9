\ Problem name: plan
\ linform: large bounds are finite
\ linform: upper sides of ranges end in _upper
\ linform: the objective's constant is the cost of Constant
Maximize
 obj: 2 oak_chairs + 0.3333333333333333 x(1,2) - _end + 0 _1st + 0.1 café + 3 _e8cats
   + MARKER + 5 constant + 7.25 Constant
Subject To
 wood: 3 oak_chairs + x(1,2) + MARKER <= 10
 a_range: x(1,2) + _end - _1st >= 1
 a_range_upper: x(1,2) + _end - _1st <= 5
 rounded_range: 0.1 _1st + 1e-12 café + _e8cats >= -0.1
 rounded_range_upper: 0.1 _1st + 1e-12 café + _e8cats <= 0.2
 NAME: oak_chairs + constant = 4
 empty: 0 oak_chairs <= 0
Bounds
 -inf <= x(1,2) <= 4
 -2 <= _end <= 1e+25
 _1st free
 0 <= café <= 1
 0 <= _e8cats <= 7
 constant = 1
 Constant = 1
Generals
 oak_chairs _e8cats
Binaries
 MARKER
End
