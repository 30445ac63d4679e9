"""The forms by name, and conversion between them."""

from linform.transforms._errors import InvalidTypeError, UnknownNameError
from linform.transforms._forms import Form, General, Inequality, Standard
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


def convert(lp: Form, form: str | type[Form]) -> Form:
    """The problem in the given form, with the rewrites that led there appended to its steps."""
    name = form_name(form)
    if isinstance(lp, FORMS[name]):
        return lp
    general = lp._general()
    if name == "general":
        return general
    from linform.transforms._chains import to_inequality, to_standard

    return to_standard(general) if name == "standard" else to_inequality(general)
