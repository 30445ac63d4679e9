"""The cube on which the simplex method visits every vertex, and how other rules, methods and solvers fare on it.

python examples/klee_minty.py [backend to compare with]
"""

import sys

import linform as lf


def cube(n: int) -> lf.Model:
    m = lf.Model("Klee-Minty")
    x = m.variables("x", n, lb=0)
    for i in range(n):
        m.add(x[i] + lf.sum(2 ** (i - j + 1) * x[j] for j in range(i)) <= 5 ** (i + 1))
    m.maximize(lf.sum(2 ** (n - 1 - j) * x[j] for j in range(n)))
    return m


def main(backend: str = "highs") -> list[int]:
    print(f"The pivots for n = 3, as a minimisation:\n{cube(3).solve('textbook').trace}\n")
    print(f"{'n':>2}{'optimum':>10}{'2^n - 1':>9}{'Dantzig':>9}{'Bland':>7}{backend:>10}")
    pivots = []
    for n in range(2, 11):
        dantzig, bland = (cube(n).solve("textbook", options={"rule": rule}) for rule in ("dantzig", "bland"))
        other = cube(n).solve(backend)
        pivots.append(len(dantzig.trace))
        print(f"{n:>2}{other.objective:>10.0f}{2**n - 1:>9}{pivots[-1]:>9}{len(bland.trace):>7}{other.iterations:>10}")
    print(f"The last column counts the iterations of {backend}, with its default settings.\n")
    print(f"The steps of the two polynomial methods:\n{'n':>2}{'Khachiyan':>11}{'Karmarkar':>11}")
    for n in range(2, 7):
        steps = [cube(n).solve("textbook", method=method).iterations for method in ("ellipsoid", "interior-point")]
        print(f"{n:>2}{steps[0]:>11}{steps[1]:>11}")
    return pivots


if __name__ == "__main__":
    main(*sys.argv[1:])
