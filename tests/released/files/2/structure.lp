\ Problem name: lots
\ linform: the objective's constant is the cost of Constant
\ linform: upper sides of ranges end in _upper
\ linform: semicontinuous spare -1.0 5.0
Maximize multi-objectives
 obj: Priority=2 Weight=1 AbsTol=0 RelTol=0.01
  lot + 2 _S1 + 0 spare + 0 z + 7 Constant
 obj2: Priority=1 Weight=-1 AbsTol=0 RelTol=0
  spare - 0.5 Constant
Such That
 cap: lot + _S1 + spare <= 12
 idle: z = 0 -> lot - spare >= 1
 idle_upper: z = 0 -> lot - spare <= 3
 busy: z = 1 -> _S1 = 4
Bounds
 lot >= 0.1
 2 <= _S1 <= 9
 -1 <= spare <= 5
 Constant = 1
Generals
 _S1
Binaries
 z
Semi-Continuous
 lot _S1
SOS
 one: S1:: lot:1 spare:2
 two: S2:: _S1:0.3333333333333333 spare:20 lot:30
End
