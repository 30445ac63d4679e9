"""Stops a tool's own solve at the moment that it would start HiGHS."""

from unittest import mock

import highspy


class Loaded(BaseException):
    """Carries the Highs object out, past any handler of errors."""


def loaded_by(solve):
    def stop(highs):
        raise Loaded(highs)

    try:
        with mock.patch.object(highspy.Highs, "run", stop):
            solve()
    except Loaded as loaded:
        return loaded.args[0]
    raise RuntimeError("The tool never ran HiGHS.")
