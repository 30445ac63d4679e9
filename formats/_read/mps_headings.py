"""The words that start the sections of an MPS file."""

from linform.formats._read import codes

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
    "NAME": codes.PREAMBLE,
    **dict.fromkeys(["OBJSENSE", "OBJSENS", "OBJSEN"], codes.OBJSENSE),
    "OBJNAME": codes.OBJNAME,
    "ROWS": codes.ROWS,
    **dict.fromkeys(["LAZYCONS", "USERCUTS", "DELAYEDROWS", "MODELCUTS"], codes.EXTRA_ROWS),
    "COLUMNS": codes.COLUMNS,
    "RHS": codes.RHS,
    "RANGES": codes.RANGES,
    "BOUNDS": codes.BOUNDS,
    **dict.fromkeys(["ENDATA", "ENDDATA"], codes.ENDATA),
    **dict.fromkeys(REFUSALS, codes.REFUSED),
}
HEADINGS = frozenset(heading.encode() for heading in SECTIONS)
