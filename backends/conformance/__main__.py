"""Runs the conformance suite from the command line."""

import argparse

from linform.backends.conformance import CASES, check
from linform.transforms._errors import LinformError

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m linform.backends.conformance", description=__doc__)
    parser.add_argument("backend", help="the name of a built-in or installed backend")
    parser.add_argument("cases", nargs="*", default=CASES, help="the cases to run; all by default")
    arguments = parser.parse_args()
    try:
        check(arguments.backend, arguments.cases)
    except (AssertionError, LinformError) as error:
        parser.exit(1, f"{error}\n")
    print(f"{arguments.backend} passes {len(arguments.cases)} of {len(arguments.cases)} cases.")
