\ Problem name: model
Minimize
 obj: 3 Constant + nancy - 0.1
Subject To
 r0: nancy >= 2
Bounds
 Constant = 1
End
