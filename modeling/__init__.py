"""An algebraic modeling language for linear and mixed-integer programs."""
