"""The one error for an option that a backend does not have."""

from typing import NoReturn

from linform.transforms._errors import UnknownNameError
from linform.transforms._spelling import suggestion

# The arguments of a solve, which users mistake for options.
ARGUMENTS = (
    "backend",
    "form",
    "time_limit",
    "gap",
    "threads",
    "seed",
    "start",
    "method",
    "verbose",
    "options",
    "confirm",
    "exact",
    "lazy",
)


def refuse_option(backend: str, key: str, known: tuple[str, ...]) -> NoReturn:
    if key in ARGUMENTS:
        repair = f"Pass it to solve directly, as {key}=..."
    else:
        repair = (suggestion(key, known) or "See the solver's manual.") if known else "It takes no options."
    raise UnknownNameError(f"The backend {backend!r} has no option {key!r}. {repair}")
