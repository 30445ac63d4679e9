"""A solve with exact=True of a problem with discrete structure, by way of big-M rows that hold in rational numbers."""

from linform.backends._pipeline.calling import Job
from linform.backends._pipeline.exactly import Statement, exact_result
from linform.backends._pipeline.result import Result
from linform.backends._proof.rational_lp import RationalLP
from linform.transforms._discrete.extension import Extended
from linform.transforms._discrete.lowering import lower_discrete
from linform.transforms._errors import MissingBoundError
from linform.transforms._forms import General
from linform.transforms._rewrites.integer_bounds import round_integer_bounds
from linform.transforms._rewrites.maximize import minimize


def exact_discrete_result(job: Job, lp: General, statement: Statement | None, began: float) -> Result:
    try:
        lowered = lower_discrete(lp, exact=True)
    except MissingBoundError as error:
        raise MissingBoundError(f"{error} An exact solve needs one on every backend.") from None
    step, width = lowered._steps[-1], len(lp.c)
    assert isinstance(step, Extended)
    stated = RationalLP.read(lp) if statement is None else statement.problem
    if job.settings.start is not None:
        job.settings.start = step.forward_point(job.settings.start)
    extended = None if statement is None else Statement(_extended(stated, lowered, step))
    result = exact_result(job, lowered, round_integer_bounds(minimize(lowered)), extended, None, began)
    fields = vars(result) | dict.fromkeys(("_duals", "_reduced_costs", "_farkas", "_column_basis", "_row_basis"))
    if result._ray is not None:
        fields["_ray"] = step.recover_ray(result._ray)
    if result._x is not None:
        x = result._exact_value("x").take(slice(width))
        activity = stated.matrix.times(x)
        fields["_exact"] = {"objective": result.exact(), "x": x, "activity": activity}
        fields["_x"], fields["_activity"] = x.floats(), activity.floats()
    return Result(**fields | {"_integer": True})


def _extended(stated: RationalLP, lowered: General, step: Extended) -> RationalLP:
    """The lowered problem, with the stated rows in the place of their roundings. The structure's sides are exact."""
    discrete, problem = step.source._discrete, RationalLP.read(lowered)
    assert discrete is not None
    owned = {*discrete.sets.rows.tolist(), *discrete.indicators.rows.tolist()}
    exact, rows = stated.listed_rows(), problem.listed_rows()
    for row, copied in enumerate(step.copied.tolist()):
        if copied in owned:
            helpers = {column: value for column, value in rows[row].terms.items() if column >= stated.columns}
            rows[row] = rows[row]._replace(terms=exact[copied].terms | helpers)
        elif copied >= 0:
            rows[row] = exact[copied]
    return problem.with_rows(rows)
