"""The commands, their options and their help."""

import argparse
import contextlib
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

from linform._cli import convert, info, listing, results, solve
from linform._cli.console import MEANINGS, Exit, complain
from linform.backends import available_backends
from linform.backends._contract import DEFAULT_GAP
from linform.backends._pipeline.request import METHODS
from linform.backends._registry import OPTIONAL
from linform.backends._support.options import ARGUMENTS
from linform.formats._conventions import FORMATS, MAX_LINE_LENGTH, MAX_SIZE, format_of
from linform.transforms._convert import FORMS
from linform.transforms._spelling import suggestion

EXAMPLES = {
    "solve": "linform solve plan.mps --backend simplex --time-limit 60 --output plan.json",
    "convert": "linform convert plan.lp plan.mps.gz --portable",
    "info": "linform info plan.mps",
    "backends": "linform backends",
}
EXIT_CODES = "exit codes:\n" + "\n".join(f"  {code:<5d}{meaning}" for code, meaning in MEANINGS.items())
WORDS = {"true": True, "false": False, "none": None}
UNITS = {"": 1, "k": 1 << 10, "m": 1 << 20, "g": 1 << 30}


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False, **settings)

    def error(self, message: str) -> NoReturn:
        complain("error", f"{message.rstrip('.')}. See '{self.prog} --help'.")
        self.exit(Exit.USAGE)


class ShowVersion(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *details: Any, **more: Any) -> NoReturn:
        from importlib.metadata import version

        print(f"linform {version('linform')}")
        parser.exit()


class AddOption(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, found: argparse.Namespace, pair: Any, flag: Any = None) -> None:
        earlier, (name, value) = getattr(found, self.dest) or {}, pair
        if name in earlier:
            parser.error(f"the option {name!r} is given twice")
        setattr(found, self.dest, earlier | {name: value})


def build_parser() -> Parser:
    parser = Parser(
        prog="linform",
        description="Solve, convert and inspect linear and mixed-integer programs in MPS and LP files.",
        epilog="examples:\n  " + "\n  ".join(EXAMPLES.values()) + f"\n\n{EXIT_CODES}",
    )
    parser.add_argument("--version", action=ShowVersion, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(title="commands", metavar="{" + ",".join(EXAMPLES) + "}", required=True)

    def command(name: str, run: Callable[[argparse.Namespace], Exit], summary: str) -> Parser:
        epilog = f"example:\n  {EXAMPLES[name]}" + (f"\n\n{EXIT_CODES}" if name == "solve" else "")
        added = commands.add_parser(
            name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.", epilog=epilog
        )
        added.set_defaults(run=run)
        return added

    solving = command("solve", solve.run, "solve a model, and check the answer against it")
    add_source(solving, "FILE")
    add_solve_options(solving)
    converting = command("convert", convert.run, "write a model again, as MPS or LP")
    add_source(converting, "IN")
    converting.add_argument("target", metavar="OUT", type=model_path, help="ends in .mps or .lp, perhaps with .gz")
    converting.add_argument(
        "--portable", action="store_true", help="avoid all that HiGHS, CBC, GLPK and SCIP read differently"
    )
    converting.add_argument(
        "--names", metavar="JSON", type=Path, help="save the map from each name that was escaped to its new spelling"
    )
    add_source(command("info", info.run, "show a model's size, coefficient ranges and scaling warnings"), "FILE")
    command("backends", listing.run, "list the solvers, what each can do, and whether it works here")
    return parser


def add_source(parser: Parser, name: str) -> None:
    parser.add_argument(
        "source", metavar=name, help="an MPS or CPLEX LP file, perhaps compressed; - for standard input"
    )
    add = parser.add_argument_group("reading").add_argument
    add("--format", type=str.lower, choices=FORMATS, help="by default, told from the file's name or else its text")
    add("--encoding", metavar="NAME", help="the file's code page, if it is not Unicode or Windows-1252")
    for option, default, what in (
        ("--max-size", MAX_SIZE, "the limit on the text, after decompression"),
        ("--max-line-length", MAX_LINE_LENGTH, "the limit on one line"),
    ):
        add(option, metavar="BYTES", type=size, default=default, help=f"{what} (default: {default >> 20}M)")


def add_solve_options(parser: Parser) -> None:
    add = parser.add_argument
    add(
        "-b", "--backend", metavar="NAME", type=backend, default="highs", help="see 'linform backends' (default: highs)"
    )
    add("--form", choices=list(FORMS), default="general", help="the form to solve it through (default: general)")
    add("-t", "--time-limit", metavar="SECONDS", type=amount, help="stop after this long, and report the best point")
    add("--gap", type=amount, default=DEFAULT_GAP, help="the relative gap that ends an integer search (default: 1e-6)")
    add("--method", choices=METHODS, help="the method for linear programs (default: the backend's choice)")
    add("--threads", metavar="N", type=int, help="the most threads that the backend may use")
    add("--seed", metavar="N", type=int, help="the seed of the backend's random choices")
    add("--exact", action="store_true", help="prove the status and the optimum in rational arithmetic")
    add("--no-confirm", dest="confirm", action="store_false", help="skip the second search for a better integer point")
    add(
        "-O",
        "--option",
        metavar="NAME=VALUE",
        dest="options",
        type=option,
        action=AddOption,
        help="one of the backend's own options; repeat it for more",
    )
    add("--no-conflict", action="store_true", help="do not look for the reason why a model is infeasible")
    add("-o", "--output", metavar="PATH", type=result_path, help="save the solution in a .json or .csv file")
    noise = parser.add_mutually_exclusive_group().add_argument
    noise("-v", "--verbose", action="store_true", help="show the backend's log from the start, on standard error")
    noise("-q", "--quiet", action="store_true", help="show no progress, even for a long solve on a terminal")


def backend(name: str) -> str:
    # One that is not installed fails later, with the line that installs it.
    if name not in (known := dict.fromkeys((*available_backends(), *OPTIONAL))):
        raise argparse.ArgumentTypeError(f"there is no backend {name!r}. {suggestion(name, known)}")
    return name


def option(text: str) -> tuple[str, Any]:
    """A name, and a value of the type that it looks like. Quotes keep it text."""
    name, equals, value = (part.strip() for part in text.partition("="))
    if not (name and equals):
        raise argparse.ArgumentTypeError(f"expected NAME=VALUE, such as presolve=off, but found {text!r}")
    if name in ARGUMENTS:
        flag = f"Use --{name.replace('_', '-')}" if name not in ("start", "options") else "It has no flag"
        raise argparse.ArgumentTypeError(f"{name} is an argument of every solve, and no backend's option. {flag}")
    if len(value) > 1 and value[0] == value[-1] and value[0] in "'\"":
        return name, value[1:-1]
    with contextlib.suppress(ValueError):
        return name, int(value)
    with contextlib.suppress(ValueError):
        number = float(value)
        # 1e6 may be meant for a count, and every backend takes a whole number where it wants a real one.
        return name, int(number) if number.is_integer() and "." not in value and abs(number) < 2**31 else number
    return name, WORDS.get(value.lower(), value)


def amount(text: str) -> float:
    try:
        if (value := float(text)) >= 0:
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected a number that is at least 0, such as 0.5, but found {text!r}")


def size(text: str) -> int:
    found = re.fullmatch(r"([1-9][0-9]{0,17})([kmg]?)(?:i?b)?", text.lower())
    if not found:
        raise argparse.ArgumentTypeError(f"expected a number of bytes, such as 5000, 500M or 8G, but found {text!r}")
    return int(found[1]) * UNITS[found[2]]


def model_path(text: str) -> Path:
    if format_of(Path(text), None) is None:
        raise argparse.ArgumentTypeError(f"{text!r} must end in .mps or .lp, with .gz after that to compress it")
    return Path(text)


def result_path(text: str) -> Path:
    if Path(text).suffix.lower() not in results.ENDINGS:
        raise argparse.ArgumentTypeError(f"{text!r} must end in .json or .csv")
    return Path(text)
