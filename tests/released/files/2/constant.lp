\ Problem name: model
\ linform: the objective's constant is the cost of Constant_2
Minimize
 obj: 3 Constant + _nancy - 0.1 Constant_2
Subject To
 r0: _nancy >= 2
Bounds
 Constant = 1
 Constant_2 = 1
End
