"""Every public name is recorded, and every recorded call still works as it was written."""

import json

import pytest

from support.interface import RECORD, describe

RECORDED = json.loads(RECORD.read_text())


def positional(words):
    return words[: next((place for place, word in enumerate(words) if word.startswith("*")), len(words))]


def accepts(now, then):
    """Whether each call that fitted the parameters `then` means the same under the parameters `now`."""
    names = {word.partition("=")[0]: word for word in now}
    old_names = [word.partition("=")[0] for word in then]
    leading = [word.partition("=")[0] for word in positional(then)]
    return (
        list(names)[: len(leading)] == leading
        # A parameter may gain a default, and never lose or change one.
        and all(word in now or word in names for word in then if word != "*")
        and all("=" in word or word.startswith("*") for name, word in names.items() if name not in old_names)
    )


@pytest.mark.parametrize(
    ("now", "expected"),
    [
        (["a", "b=1", "*", "c=2"], True),
        (["a=0", "b=1", "d=3", "*", "e=4", "c=2"], True),
        (["a", "d=3", "b=1", "*", "c=2"], False),
        (["a", "*", "b=1", "c=2"], False),
        (["a", "b=5", "*", "c=2"], False),
        (["a", "b", "*", "c=2"], False),
        (["a", "b=1"], False),
        (["a", "b=1", "*", "c=2", "e"], False),
    ],
)
def test_the_rule_for_parameters(now, expected):
    assert accepts(now, ["a", "b=1", "*", "c=2"]) is expected


def test_no_recorded_name_is_lost_or_changed():
    now = describe(inherited=True)
    assert [name for name in RECORDED if name not in now] == []
    assert {name: now[name] for name, then in RECORDED.items() if then and not accepts(now[name], then)} == {}


def test_no_name_is_public_by_accident():
    unrecorded = [name for name in describe() if name not in RECORDED]
    assert unrecorded == [], "Make these private, or record them with `python tests/support/interface.py`."
