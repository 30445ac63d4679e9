"""Model files from text, and forms as plain values that a test can spell out."""

import warnings

import numpy as np

from linform import formats
from linform.formats._conventions import MAX_LINE_LENGTH, MAX_SIZE
from linform.formats._read.reading import read_form
from linform.transforms._discrete.structure import stated

FIELDS = ("c", "row_lb", "row_ub", "lb", "ub", "integer")


def saved(folder, content, name):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def read_noting(path, format=None, encoding=None, max_size=MAX_SIZE, max_line_length=MAX_LINE_LENGTH):
    """The form with all its structure, and the message of each warning."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        lp = read_form(path, format, encoding, max_size, max_line_length)
    assert all(warning.category is formats.FileFormatWarning for warning in caught), [str(w) for w in caught]
    return lp, [str(warning.message) for warning in caught]


def costs(lp):
    return {name: cost for name, cost in zip(lp.column_names, lp.c.tolist(), strict=True) if cost}


def bounds(lp):
    return dict(zip(lp.column_names, zip(lp.lb.tolist(), lp.ub.tolist(), strict=True), strict=True))


def integers(lp):
    return [name for name, integer in zip(lp.column_names, lp.integer, strict=True) if integer]


def rows(lp):
    """Each row as its lower side, its terms by name, and its upper side."""
    terms = [{name: value for name, value in zip(lp.column_names, row, strict=True) if value} for row in lp.A.toarray()]
    return list(zip(lp.row_lb.tolist(), terms, lp.row_ub.tolist(), strict=True))


def structure(lp):
    """The semicontinuous columns' ranges, each set's order and weights, and each indicator's condition and row."""
    plain, discrete = stated(lp)
    names, sets = lp.column_names, discrete.sets
    members = [(names[column], weight) for column, weight in zip(sets.members, sets.weights.tolist(), strict=True)]
    found = {names[column]: (lower, upper) for column, lower, upper in zip(*discrete.semis, strict=True)}
    for k, row in enumerate(sets.rows.tolist()):
        found[lp.row_names[row] or row] = sets.order[k], members[sets.start[k] : sets.start[k + 1]]
    for row, column, value in zip(discrete.indicators.rows.tolist(), *discrete.indicators[1:3], strict=True):
        found[lp.row_names[row] or row] = names[column], value, *rows(plain)[row]
    return found


def bits(lp):
    """Everything numeric in a form, such that equal results mean equal bits."""
    later = [(one.columns.tolist(), one.values.tobytes(), *one[2:6]) for one in getattr(lp, "_later", ())]
    lp, discrete = stated(lp)
    structure = [part.tolist() for part in (discrete.semis.columns, *discrete.sets, *discrete.indicators[:3])]
    vectors = {name: np.asarray(getattr(lp, name)).tobytes() for name in FIELDS}
    matrix = (lp.A.shape, lp.A.indptr.tolist(), lp.A.indices.tolist(), lp.A.data.tobytes())
    objectives = {"offset": float(lp.offset + 0.0).hex(), "maximize": lp.maximize, "later": later}
    return vectors | objectives | {"A": matrix, "structure": structure}


# One model in both formats: maximise 3 café + 2 n - y + 7, which is 23.5 at (3.5, 3, 0).
SAMPLES = {
    "mps": """\
* A small plan
NAME          plan
OBJSENSE
    MAX
ROWS
 N  profit
 L  cap
 G  need
 E  mix
COLUMNS
    café      profit    3              cap       1
    café      need      1.5
    M1        'MARKER'                 'INTORG'
    n         profit    2              cap       1
    n         mix       1
    M2        'MARKER'                 'INTEND'
    y         profit    -1             mix       -1
RHS
    RHS       cap       6.5            need      -1
    RHS       profit    -7             mix       3
RANGES
    RNG       need      20
BOUNDS
 UP BND       café      4
 UI BND       n         9
 LO BND       y         0
ENDATA
""",
    "lp": """\
\\ Problem name: plan
Maximize
 profit: 3 café + 2 n - y + 7
Subject To
 cap: café + n <= 6.5
 need: -1 <= 1.5 café <= 19
 mix: n
   - y = 3
Bounds
 café <= 4
 0 <= n <= 9
Generals
 n
End
""",
}

# Likewise, with every kind of structure and two objectives. The optimum is 19, and then 1, at (6, 0, 3, 1, 1).
DISCRETE_SAMPLES = {
    "mps": """\
NAME          lots
OBJSENSE
    MAX
ROWS
 N  profit    2 1 0 0
 N  waste     1 -1 0 0
 L  cap
 L  need
 E  mix
COLUMNS
    x         profit    2              cap       1
    x         need      1
    y         profit    1              cap       1
    n         profit    2              cap       1
    w         waste     1              mix       1
    z         profit    1
RHS
    RHS       cap       9              need      6
    RHS       mix       1
BOUNDS
 LO BND       x         2
 SC BND       x         8
 UP BND       y         4
 LO BND       n         2
 SI BND       n         3
 UP BND       w         5
 BV BND       z
SOS
 S1 one
    x         1
    y         2
 S2 two
    y         1
    x         2
    n         3
INDICATORS
 IF need      z         1
 IF mix       z         1
ENDATA
""",
    "lp": """\
\\ Problem name: lots
Maximize multi-objectives
 profit: Priority=2 Weight=1 AbsTol=0 RelTol=0
  2 x + y + 2 n + 0 w + z
 waste: Priority=1 Weight=-1 AbsTol=0 RelTol=0
  w
Subject To
 cap: x + y + n <= 9
 need: z = 1 -> x <= 6
 mix: z = 1 -> w = 1
Bounds
 2 <= x <= 8
 y <= 4
 2 <= n <= 3
 w <= 5
Generals
 n
Binaries
 z
Semi-Continuous
 x n
SOS
 one: S1:: x:1 y:2
 two: S2:: y:1 x:2
   n:3
End
""",
}

# Names that some format, or some solver's reader, gives a meaning.
AWKWARD_NAMES = [
    *"end END st s.t. subject bounds Bin general integers min Max free inf Infinity inflow nan nancy sos semi".split(),
    *"NAME OBJSENSE ROWS COLUMNS RHS RANGE RANGES BOUND BOUNDS ENDATA MARKER 'MARKER' 'INTORG' QSECTION UP".split(),
    *"obj constant no_rows bound0 x0 r0 r_upper S1 e1 E 1 1x .5 1e3 -1 + - * $x *x x$ _x x; x: :x x-1 x/2".split(),
    *"Constant e e8cats eel E.1 energy nan(1) marker 'MARKER'x user cuts lazy constraints Ranges cones {a )a à".split(),
    *"x[1,2] x(1,2) x( (x x) x[ x^2 x<=1 =1+1 a_b a\\b \\ /* // é a\u0301 販売 x−1 ' \" r".split(),
    *("a b", "a  b", " a", "a\tb", "a\nEnd", "a\rb", "a\0b", "a\xa0b", "\ufeffa", "\ud800", "subject to"),
    *("n" * 99, "n" * 101, "n" * 300, "n" * 301, "é" * 200),
]
