"""Words for a name that is not among those allowed."""

from collections.abc import Iterable

LONGEST_LISTING = 12


def did_you_mean(word: object, choices: Iterable[str], most: int = 1) -> str:
    """A question that offers the nearest choices, or nothing if none is near."""
    import difflib

    by_lower_case = {choice.lower(): choice for choice in choices}
    typed = str(word).lower()
    near = difflib.get_close_matches(typed, by_lower_case, n=most) or [
        choice for choice in by_lower_case if len(typed) > 2 and choice.startswith(typed)
    ]
    return f"Did you mean {' or '.join(repr(by_lower_case[choice]) for choice in near[:most])}?" if near else ""


def suggestion(word: object, choices: Iterable[str]) -> str:
    """A sentence or two that give the nearest choice, and all of them if they are few."""
    known = list(choices)
    listing = f"Choose from {', '.join(map(repr, known))}." if 0 < len(known) <= LONGEST_LISTING else ""
    return f"{did_you_mean(word, known)} {listing}".strip()
