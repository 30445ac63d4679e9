"""Words for a name that is not among those allowed."""

from collections.abc import Iterable

LONGEST_LISTING = 12


def suggestion(word: object, choices: Iterable[str]) -> str:
    """A sentence or two that give the nearest choice, and all of them if they are few."""
    import difflib

    known = list(choices)
    by_lower_case = {choice.lower(): choice for choice in known}
    typed = str(word).lower()
    near = difflib.get_close_matches(typed, by_lower_case, n=1) or [
        choice for choice in by_lower_case if len(typed) > 2 and choice.startswith(typed)
    ]
    sentences = [f"Did you mean {by_lower_case[near[0]]!r}?"] if near else []
    if 0 < len(known) <= LONGEST_LISTING:
        sentences.append(f"Choose from {', '.join(map(repr, known))}.")
    return " ".join(sentences)
