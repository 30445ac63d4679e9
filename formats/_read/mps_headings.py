"""The words that start the sections of an MPS file."""

from linform.formats._read.codes import (
    BOUNDS,
    COLUMNS,
    ENDATA,
    EXTRA_ROWS,
    OBJNAME,
    OBJSENSE,
    PREAMBLE,
    RANGES,
    REFUSED,
    RHS,
    ROWS,
)

REFUSALS = {
    heading: feature
    for feature, headings in {
        "a quadratic objective": "QUADOBJ QMATRIX QUADS HESSIAN",
        "quadratic terms": "QSECTION QCMATRIX",
        "conic constraints": "CSECTION",
        "special ordered sets (SOS)": "SOS SETS REFROW",
        "indicator constraints": "INDICATORS",
        "general constraints": "GENCONS",
        "piecewise-linear terms": "PWLOBJ PWLNAM PWLCON PWL",
        "several scenarios": "SCENARIOS",
    }.items()
    for heading in headings.split()
}
SECTIONS = {
    "NAME": PREAMBLE,
    **dict.fromkeys(["OBJSENSE", "OBJSENS", "OBJSEN"], OBJSENSE),
    "OBJNAME": OBJNAME,
    "ROWS": ROWS,
    **dict.fromkeys(["LAZYCONS", "USERCUTS", "DELAYEDROWS", "MODELCUTS"], EXTRA_ROWS),
    "COLUMNS": COLUMNS,
    "RHS": RHS,
    "RANGES": RANGES,
    "BOUNDS": BOUNDS,
    **dict.fromkeys(["ENDATA", "ENDDATA"], ENDATA),
    **dict.fromkeys(REFUSALS, REFUSED),
}
HEADINGS = frozenset(heading.encode() for heading in SECTIONS)
