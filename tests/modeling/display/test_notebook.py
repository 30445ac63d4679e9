import re
import subprocess
import sys

import pytest

import linform as lf
from support.diagnosis import production


def plain(thing):
    """The mathematics without its frame and the fonts of its names."""
    latex = thing._repr_latex_()
    assert latex.startswith(r"$\displaystyle ") and latex.endswith("$")
    return re.sub(r"\\math(?:it|rm)\{([\w,]+)\}", r"\1", latex[len(r"$\displaystyle ") : -1])


def test_expressions_and_constraints():
    m, x, y = production()
    b = m.variable("open[Gouda,2]", kind="binary")
    for thing, latex in [
        (x, "x"),
        (lf.sum([]), "0"),
        (-x + 2.5 * y - 2e-20 * b - 1, r"- x + 2.5\,y - 2 \cdot 10^{-20}\,open_{Gouda,2} - 1"),
        (m["hours"], r"x + y \le 6 \qquad (hours)"),
        (lf.between(1, abs(x - y), 2), r"1 \le \left|x - y\right| \le 2"),
        (lf.min(x, 3) - lf.max(x, y) >= 1, r"\min\left(x, 3\right) - \max\left(x, y\right) \ge 1"),
        (x / (x + y) == 0.5, r"\frac{x}{x + y} = 0.5"),
        (lf.implies(b, x <= 0), r"open_{Gouda,2} = 1 \Rightarrow x \le 0"),
    ]:
        assert plain(thing) == latex


def test_a_model():
    m, _, y = production()
    m.remove(["wood", "paint"])
    y.kind = "integer"
    m.variable("z")
    assert plain(m).splitlines() == [
        r"\begin{array}{rll}",
        r"\text{maximize} & 4\,x + 3\,y \\",
        r"\text{subject to} & x + y \le 6 & (hours) \\",
        r"\text{where} & x \ge 0 \\",
        r" & y \ge 0,\ y \in \mathbb{Z} \\",
        r" & z \in \mathbb{R}",
        r"\end{array}",
    ]


@pytest.mark.parametrize("name", ["a_b^c", "100% & $5 #1", "}{\\input{x}", "<script>", "a\nb~", "x[}_$]"])
def test_a_name_is_never_markup(name):
    m = lf.Model(name)
    m.add(m.variable(name, lb=0) <= 1, name + "!")
    for thing in (m[name], m[name + "!"]):
        bare = re.sub(r"\\(mathit|mathrm|text|backslash|hat|sim|lt|gt|le|qquad|[_%$#&{} ])|_(?=\{)", "", plain(thing))
        bare = bare.replace(r"{ }", "")
        assert not set(bare) & set("\\_^%$#&<>~\n") and bare.count("{") == bare.count("}")


def test_a_large_model_is_cut_short():
    m = lf.Model()
    variables = [m.variable(lb=0) for _ in range(2000)]
    m.add([x <= 1 for x in variables])
    m.minimize(lf.sum(variables))
    assert len(m._repr_latex_()) < 3000 and r"\text{1,978 more}" in m._repr_latex_()


def test_nothing_of_this_is_imported_until_it_is_used():
    code = (
        "import sys, linform as lf; m = lf.Model(); m.minimize(m.variable(lb=0)); m.solve();"
        "print([name for name in sys.modules if any(part in name for part in ('_diagnosis', '_latex', 'plot'))])"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"
