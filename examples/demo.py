"""Solve the basic examples on every backend, and compare their optima.

python examples/demo.py
"""

import contextlib
import io
import math
import runpy
from pathlib import Path

import linform as lf

EXAMPLES = ["diet", "transport", "blending", "knapsack", "fits", "tangent_planes"]
BACKENDS = ["highs", "simplex", "cbc"]


def main() -> None:
    optima = {}
    for name in EXAMPLES:
        solve = runpy.run_path(str(Path(__file__).with_name(f"{name}.py")))["main"]
        print(f"== {name} ==")
        optima[name] = [solve(BACKENDS[0])]
        # The other backends would print the same tables again.
        with contextlib.redirect_stdout(io.StringIO()):
            optima[name] += [solve(backend) for backend in BACKENDS[1:]]
        print()

    print(f"{'optimum':<16}" + "".join(f"{backend:>14}" for backend in BACKENDS))
    for name, values in optima.items():
        print(f"{name:<16}" + "".join(f"{value:>14.8g}" for value in values))
    print(f"linform.compiled = {lf.compiled}")
    if not all(math.isclose(min(values), max(values), rel_tol=1e-5) for values in optima.values()):
        raise SystemExit("The backends disagree.")


if __name__ == "__main__":
    main()
