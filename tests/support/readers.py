"""The model that each of the other solvers' readers finds in a file, as plain values by name."""

import collections
import functools
import re
import shutil
import subprocess
import warnings
from dataclasses import dataclass, field
from math import inf

import highspy
import pytest
import scipy.sparse

from linform.backends.cbc._finding import find_programs
from linform.transforms._discrete.structure import stated
from support.files import read_noting


class RefusedError(Exception):
    """The reader reported an error."""


@dataclass
class Entries:
    """`columns` maps a name to (cost, lower, upper, integer), and `rows` to (lower, terms by name, upper).

    `semis` holds the names of the semicontinuous columns, whose bounds are their ranges. `sets` lists each set's order
    with its members' weights by name. `indicators` maps a row to the column and the value that switch it on.
    """

    maximize: bool
    offset: float
    columns: dict
    rows: dict
    semis: set = field(default_factory=set)
    sets: list = field(default_factory=list)
    indicators: dict = field(default_factory=dict)


def entries(maximize, offset, columns, rows, semis=(), sets=(), indicators=()):
    """From (name, cost, lower, upper, integer) and (name, lower, pairs of a column's name and value, upper)."""

    def side(value):
        return float(value) if abs(value) < 1e20 else float(value) * inf

    columns, rows = list(columns), list(rows)
    found = Entries(
        bool(maximize),
        float(offset),
        {name: (float(cost), side(lower), side(upper), bool(whole)) for name, cost, lower, upper, whole in columns},
        {name: (side(lower), {j: float(a) for j, a in terms if a}, side(upper)) for name, lower, terms, upper in rows},
        set(semis),
        [(int(order), {name: float(weight) for name, weight in members}) for order, members in sets],
        {row: (column, int(value)) for row, column, value in indicators},
    )
    assert (len(found.columns), len(found.rows)) == (len(columns), len(rows)), "a name is repeated"
    return found


def row_terms(matrix, names):
    matrix = matrix.tocsr()
    pairs = [(names[column], value) for column, value in zip(matrix.indices, matrix.data, strict=True)]
    return [pairs[start:stop] for start, stop in zip(matrix.indptr, matrix.indptr[1:], strict=False)]


def sides(kind, side):
    return (-inf if kind in "L<N" else side), (inf if kind in "G>N" else side)


def negated(row):
    lower, terms, upper = row
    return -upper, {column: -value for column, value in terms.items()}, -lower


def of_form(lp, columns, rows):
    lp, discrete = stated(lp)
    sets, conditions = discrete.sets, zip(*discrete.indicators[:3], strict=True)
    members = [(columns[member], weight) for member, weight in zip(sets.members, sets.weights, strict=True)]
    return entries(
        lp.maximize,
        lp.offset,
        zip(columns, lp.c, lp.lb, lp.ub, lp.integer, strict=True),
        zip(rows, lp.row_lb, row_terms(lp.A, columns), lp.row_ub, strict=True),
        [columns[column] for column in discrete.semis.columns],
        [(order, members[sets.start[k] : sets.start[k + 1]]) for k, order in enumerate(sets.order)],
        [(rows[row], columns[column], value) for row, column, value in conditions],
    )


def by_highs(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    if highs.readModel(str(path)) == highspy.HighsStatus.kError:
        raise RefusedError
    lp = highs.getLp()
    stored = lp.a_matrix_
    matrix = scipy.sparse.csc_array((stored.value_, stored.index_, stored.start_), (lp.num_row_, lp.num_col_))
    kinds = [kind.name for kind in lp.integrality_] or [""] * lp.num_col_
    integer = [kind.endswith("Integer") for kind in kinds]
    return entries(
        lp.sense_ == highspy.ObjSense.kMaximize,
        lp.offset_,
        zip(lp.col_names_, lp.col_cost_, lp.col_lower_, lp.col_upper_, integer, strict=True),
        zip(lp.row_names_, lp.row_lower_, row_terms(matrix, lp.col_names_), lp.row_upper_, strict=True),
        [name for name, kind in zip(lp.col_names_, kinds, strict=True) if "Semi" in kind],
    )


def by_scip(path):
    model = pytest.importorskip("pyscipopt").Model()
    model.hideOutput()
    try:
        model.readProblem(str(path))
    except Exception as error:
        raise RefusedError from error
    of_kind = collections.defaultdict(list)
    for row in model.getConss():
        of_kind[row.getConshdlrName()].append(row)
    found = entries(
        model.getObjectiveSense() == "maximize",
        model.getObjoffset(),
        [
            (x.name, x.getObj(), x.getLbOriginal(), x.getUbOriginal(), x.vtype() != "CONTINUOUS")
            for x in model.getVars()
        ],
        [
            (row.name, model.getLhs(row), model.getValsLinear(row).items(), model.getRhs(row))
            for row in of_kind["linear"]
        ],
        # It shows the members in order, but not their weights.
        sets=[
            (order, [(x.name, place) for place, x in enumerate(model.getConsVars(row))])
            for order in (1, 2)
            for row in of_kind[f"SOS{order}"]
        ],
    )
    halves = {}
    for row in of_kind["indicator"]:
        take_scip_indicator(model, row, found, halves)
    found.rows |= halves
    if of_kind["bounddisjunction"]:
        take_scip_semis(model, of_kind["bounddisjunction"], path.with_name("scip.cip"), found)
    return found


def take_scip_indicator(model, condition, found, halves):
    """SCIP gives each side of the row a slack, and requires that to be zero."""
    switch, slack = model.getConsVars(condition)[0].name, model.getSlackVarIndicator(condition).name
    name = model.getLinearConsIndicator(condition).name
    row = found.rows.pop(name)
    del row[1][slack], found.columns[slack]
    # Of an equation, it turns one half round.
    lower, terms, upper = negated(row) if name.startswith("indlin_indlhs_") or name.endswith("_eqneg") else row
    name = re.sub(r"^indlin_(indlhs_)?|_eqneg$", "", name)
    other = halves.get(name, (lower, terms, upper))
    assert other[1] == terms
    halves[name] = max(lower, other[0]), terms, min(upper, other[2])
    found.indicators[name] = (switch, 1) if switch in found.columns else (switch.removesuffix("_neg"), 0)


def take_scip_semis(model, disjunctions, path, found):
    """SCIP states x <= 0 or x >= lower, and shows the numbers only in a file of its own."""
    model.writeProblem(str(path), genericnames=True, verbose=False)
    lowers = re.findall(r"bounddisjunction\(<\w+> <= 0, <\w+> >= (\S+)\)", path.read_text(errors="replace"))
    for row, lower in zip(disjunctions, lowers, strict=True):
        name = model.getConsVars(row)[0].name
        cost, _, upper, integer = found.columns[name]
        found.columns[name] = cost, float(lower), upper, integer
        found.semis.add(name)


@functools.cache
def gurobi_environment():
    gurobipy = pytest.importorskip("gurobipy")
    try:
        return gurobipy.Env(params={"OutputFlag": 0})
    except gurobipy.GurobiError as error:
        pytest.skip(f"Gurobi has no valid licence: {error}")


def by_gurobi(path):
    gurobipy = pytest.importorskip("gurobipy")
    environment = gurobi_environment()
    try:
        model = gurobipy.read(str(path), environment)
    except gurobipy.GurobiError as error:
        raise RefusedError from error
    with model:
        stated_rows = [(row.ConstrName, model.getRow(row), row.Sense, row.RHS) for row in model.getConstrs()]
        indicators, rows = [], []
        for row in model.getGenConstrs():
            switch, value, *body = model.getGenConstrIndicator(row)
            stated_rows.append((row.GenConstrName, *body))
            indicators.append((row.GenConstrName, switch.VarName, value))
        for name, terms, kind, side in stated_rows:
            lower, upper = sides(kind, side)
            rows.append(
                (name, lower, [(terms.getVar(k).VarName, terms.getCoeff(k)) for k in range(terms.size())], upper)
            )
        columns = [(x.VarName, x.Obj, x.LB, x.UB, x.VType in "BIN") for x in model.getVars()]
        semis = [x.VarName for x in model.getVars() if x.VType in "SN"]
        sets = [
            (order, zip([x.VarName for x in members], weights, strict=True))
            for order, members, weights in map(model.getSOS, model.getSOSs())
        ]
        return entries(model.ModelSense < 0, model.ObjCon, columns, rows, semis, sets, indicators)


def as_utf8(name):
    """CPLEX decodes a file as Latin-1."""
    return name.encode("latin-1").decode(errors="replace")


def quiet_cplex():
    cplex = pytest.importorskip("cplex")
    try:
        model = cplex.Cplex()
    except cplex.exceptions.CplexError as error:
        pytest.skip(f"CPLEX has no valid licence: {error}")
    for silence in (model.set_log_stream, model.set_results_stream, model.set_warning_stream, model.set_error_stream):
        silence(None)
    return model


def by_cplex(path):
    cplex = pytest.importorskip("cplex")
    with quiet_cplex() as model:
        try:
            model.read(str(path))
        except cplex.exceptions.CplexError as error:
            raise RefusedError from error
        x, rows = model.variables, model.linear_constraints
        names = [as_utf8(x.get_names(column)) for column in range(x.get_num())]
        kinds = x.get_types() if model.get_problem_type() else "C" * len(names)
        costs, integer = model.objective.get_linear(), [kind in "BIN" for kind in kinds]

        def pairs(terms):
            return zip([names[j] for j in terms.ind], terms.val, strict=True)

        found, indicators, conditions = [], [], model.indicator_constraints
        for row in range(rows.get_num()):
            kind, side, width, terms = (
                rows.get_senses(row),
                rows.get_rhs(row),
                rows.get_range_values(row),
                rows.get_rows(row),
            )
            lower, upper = sorted((side, side + width)) if kind == "R" else sides(kind, side)
            found.append((as_utf8(rows.get_names(row)), lower, pairs(terms), upper))
        for row in range(conditions.get_num()):
            name, (lower, upper) = conditions.get_names(row), sides(conditions.get_senses(row), conditions.get_rhs(row))
            found.append((as_utf8(name), lower, pairs(conditions.get_linear_components(row)), upper))
            switch = names[conditions.get_indicator_variables(row)]
            indicators.append((as_utf8(name), switch, 1 - conditions.get_complemented(row)))
        return entries(
            model.objective.get_sense() == model.objective.sense.maximize,
            model.objective.get_offset(),
            zip(names, costs, x.get_lower_bounds(), x.get_upper_bounds(), integer, strict=True),
            found,
            [name for name, kind in zip(names, kinds, strict=True) if kind in "SN"],
            [(model.SOS.get_types(k), pairs(model.SOS.get_sets(k))) for k in range(model.SOS.get_num())],
            indicators,
        )


@functools.cache
def xpress_module():
    xpress = pytest.importorskip("xpress")
    try:
        with warnings.catch_warnings(action="ignore"):
            xpress.problem()
    except Exception as error:
        pytest.skip(f"Xpress has no valid licence: {error}")
    return xpress


def by_xpress(path):
    xpress = xpress_module()
    model = xpress.problem()
    model.controls.outputlog = 0
    try:
        model.readProb(str(path))
    except (xpress.SolverError, xpress.ModelError) as error:
        raise RefusedError from error
    height, width = model.attributes.rows, model.attributes.cols
    names = model.getNameList(2, 0, width - 1) if width else []
    costs, lb, ub, kinds = (
        get(0, width - 1) if width else [] for get in (model.getObj, model.getLB, model.getUB, model.getColType)
    )
    entity_kinds, columns, limits, orders, starts, members, weights = (part or [] for part in model.getMIPEntities())
    for kind, column, limit in zip(entity_kinds, columns, limits, strict=True):
        lb[column] = limit if kind in "SR" else lb[column]
    members = [(names[column], weight) for column, weight in zip(members, weights, strict=True)]
    rows = []
    for row in range(height):
        kind, side, span = model.getRowType(row, row)[0], model.getRHS(row, row)[0], model.getRHSRange(row, row)[0]
        lower, upper = (side - span, side) if kind == "R" else sides(kind, side)
        _, indices, values = model.getRows(row, row)
        terms = [(names[getattr(j, "index", j)], value) for j, value in zip(indices, values, strict=True)]
        rows.append((model.getNameList(1, row, row)[0], lower, terms, upper))
    conditions = zip(rows, *model.getIndicators(0, height - 1), strict=True) if height else ()
    return entries(
        model.attributes.objsense < 0,
        model.attributes.objrhs,
        zip(names, costs, lb, ub, [kind in "BIR" for kind in kinds], strict=True),
        rows,
        [name for name, kind in zip(names, kinds, strict=True) if kind in "SR"],
        [(order, members[starts[k] : starts[k + 1]]) for k, order in enumerate(orders)],
        [(row[0], names[column], sign > 0) for row, column, sign in conditions if sign],
    )


def by_glpk(path):
    """GLPK saves what it read in a format of its own, which states every entry by number."""
    if not shutil.which("glpsol"):
        pytest.skip("glpsol is absent; install glpk-utils")
    saved = path.with_name("glpk.glp")
    command = ["glpsol", "--lp" if path.suffix == ".lp" else "--freemps", path, "--check", "--wglp", saved]
    if subprocess.run(command, check=False, capture_output=True, timeout=60).returncode:
        raise RefusedError
    (_, kind, sense, height, width, _), *lines = (line.decode().split(" ") for line in saved.read_bytes().splitlines())
    names, limits, terms = {}, {}, {str(row): {} for row in range(int(height) + 1)}
    integer = dict.fromkeys(map(str, range(1, int(width) + 1)), kind == "mip")
    for letter, *fields in lines:
        if letter == "n" and fields[0] in "ij":
            names[fields[0], fields[1]] = fields[2]
        elif letter == "a":
            terms[fields[0]][fields[1]] = float(fields[2])
        elif letter in "ij":
            if letter == "j" and kind == "mip":
                integer[fields[0]] = fields.pop(1) != "c"
            number, bounded, *values = *fields[:2], *map(float, fields[2:])
            limits[letter, number] = {
                "f": [-inf, inf],
                "l": [*values, inf],
                "u": [-inf, *values],
                "d": values,
                "s": values * 2,
            }[bounded]
    costs = terms.pop("0")
    rows = []
    for i, row in terms.items():
        lower, upper = limits.get(("i", i), (0, 0))
        rows.append((names["i", i], lower, [(names["j", j], value) for j, value in row.items()], upper))
    usual = (0, 1 if kind == "mip" else inf)
    columns = [(names["j", j], costs.get(j, 0), *limits.get(("j", j), usual), integer[j]) for j in integer]
    return entries(sense == "max", costs.get("0", 0), columns, rows)


def run_cbc(folder, *words):
    """The words must hold no blanks, so files go by their names within the folder."""
    command = [*next(find_programs()).command, *words]
    return subprocess.run(command, cwd=folder, check=False, capture_output=True, timeout=60, stdin=subprocess.DEVNULL)


def by_cbc(path):
    """CBC shows what it read only by saving it again, as a minimisation."""
    words = ["-presolve", "off", "-import", path.name, "-outputFormat", "3", "-export", "cbc.mps"]
    failed = run_cbc(path.parent, *words).returncode
    # A build with zlib adds .gz to the name.
    saved = next(path.parent.glob("cbc.mps*"), None)
    saved = saved and saved.replace(path.with_name("saved.mps"))
    if failed or not saved:
        raise RefusedError
    lp, _ = read_noting(saved)
    return of_form(lp, lp.column_names, lp.row_names)


READERS = {
    "highs": by_highs,
    "scip": by_scip,
    "gurobi": by_gurobi,
    "cplex": by_cplex,
    "xpress": by_xpress,
    "glpk": by_glpk,
    "cbc": by_cbc,
}


def rewrite_by_gurobi(source, target):
    with pytest.importorskip("gurobipy").read(str(source), gurobi_environment()) as model:
        model.write(str(target))


def rewrite_by_cplex(source, target):
    with quiet_cplex() as model:
        model.read(str(source))
        model.write(str(target))


def rewrite_by_scip(source, target):
    model = pytest.importorskip("pyscipopt").Model()
    model.hideOutput()
    model.readProblem(str(source))
    model.writeProblem(str(target), verbose=False)


def rewrite_by_xpress(source, target):
    model = xpress_module().problem()
    model.controls.outputlog = 0
    model.readProb(str(source))
    model.writeProb(str(target), "l" if target.suffix == ".lp" else "")


# Each reads a file and writes it again in its own dialect.
WRITERS = {"gurobi": rewrite_by_gurobi, "cplex": rewrite_by_cplex, "scip": rewrite_by_scip, "xpress": rewrite_by_xpress}
