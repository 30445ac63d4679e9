"""Chains the rewrites that lead to each form."""

from linform.transforms._errors import InvalidTypeError, UnknownNameError
from linform.transforms._forms import Form, General, Inequality, Standard
from linform.transforms._rewrites.add_slacks import add_slacks
from linform.transforms._rewrites.bounds_to_rows import bounds_to_rows
from linform.transforms._rewrites.flip_rows import flip_rows
from linform.transforms._rewrites.integer_bounds import round_integer_bounds
from linform.transforms._rewrites.maximize import minimize
from linform.transforms._rewrites.shift import shift_to_zero
from linform.transforms._rewrites.split_free import split_free
from linform.transforms._rewrites.split_rows import split_rows
from linform.transforms._spelling import suggestion

FORMS: dict[str, type[Form]] = {"general": General, "standard": Standard, "inequality": Inequality}


def form_name(form: object) -> str:
    """The name of a form that was given by name or as one of the classes in LP."""
    if isinstance(form, str):
        if form in FORMS:
            return form
        raise UnknownNameError(f"There is no form {form!r}. {suggestion(form, FORMS)}")
    for name, kind in FORMS.items():
        if form is kind:
            return name
    raise InvalidTypeError(f"form must be the name of a form, but it is {form!r}. {suggestion(form, FORMS)}")


def to_standard(lp: General) -> Standard:
    lp = shift_to_zero(round_integer_bounds(minimize(lp)))
    lp = split_free(bounds_to_rows(lp, keep_nonnegativity=True))
    lp = add_slacks(split_rows(lp, keep_equalities=True))
    return Standard._trusted(**lp._shared(), b=lp.row_ub)


def to_inequality(lp: General) -> Inequality:
    lp = bounds_to_rows(round_integer_bounds(minimize(lp)), keep_nonnegativity=False)
    lp = flip_rows(split_rows(lp, keep_equalities=False))
    return Inequality._trusted(**lp._shared(), b=lp.row_ub)


def convert(lp: Form, form: str | type[Form]) -> Form:
    """The problem in the given form, with the rewrites that led there appended to its steps."""
    name = form_name(form)
    if isinstance(lp, FORMS[name]):
        return lp
    general = lp._general()
    if name == "general":
        return general
    return to_standard(general) if name == "standard" else to_inequality(general)
