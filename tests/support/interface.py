"""The public interface as data: every name, with its parameters if it can be called.

After adding a public name or argument, record it: `python tests/support/interface.py`. No name is ever dropped.
"""

import argparse
import importlib
import inspect
import json
from pathlib import Path

import linform as lf

RECORD = Path(__file__).resolve().parents[1] / "released" / "interface.json"
PACKAGES = ["", ".backends", ".errors", ".formats", ".plot", ".transforms"]
PACKAGES += [f".backends.{name}" for name in ("cbc", "conformance", "highs", "simplex", "textbook")]
OPERATORS = {"abs", "add", "contains", "getitem", "iter", "len", "matmul", "mul", "neg", "sub", "truediv"}
# A longer default, such as the list of conformance cases, may grow; only its presence is recorded.
LONGEST_DEFAULT = 20
PREFIXES = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}


def parameters(thing):
    """As in a `def`, without annotations; None for what is not called, or is called only by Python's operators."""
    try:
        found = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return None
    words = []
    for parameter in found:
        if parameter.name == "self" or parameter.name.startswith("_"):
            continue
        if parameter.kind is parameter.KEYWORD_ONLY and not any(word.startswith("*") for word in words):
            words.append("*")
        default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
        default = "=..." if len(default) > LONGEST_DEFAULT else default
        words.append(PREFIXES.get(parameter.kind, "") + parameter.name + default)
    return words


def members(name, cls, inherited):
    """The public attributes and the operators of a class. Those of `dict` or `str` are listed only if `inherited`."""
    for owner in cls.__mro__:
        if inherited or owner.__module__.startswith("linform"):
            for member in (*vars(owner), *getattr(owner, "__dataclass_fields__", ())):
                if not member.startswith("_"):
                    yield f"{name}.{member}", parameters(getattr(cls, member, None))
                elif member.endswith("__") and member.strip("_").removeprefix("r") in OPERATORS:
                    yield f"{name}.{member}", None


def handed_out():
    """The classes whose instances users are given, by the call that gives one."""
    m = lf.Model()
    x = m.variable("x", lb=0)
    m.add(x >= 1)
    m.minimize(x)
    optimal = m.solve("textbook")
    m.maximize(x)
    unbounded = m.solve()
    m.add(x <= 0)
    found = {"verify()": optimal.verify(), "report()": optimal.report(), "trace": optimal.trace}
    found |= {"trace[0]": optimal.trace[0], "ray()": unbounded.ray(), "conflict()": m.solve().conflict()}
    found = {f"linform.Solution.{call}": type(thing) for call, thing in found.items()}
    return found | {"linform.Model.soften()": type(m.soften())}


def commands():
    from linform._cli.arguments import build_parser

    (subcommands,) = (each for each in build_parser()._actions if isinstance(each, argparse._SubParsersAction))
    for command, parser in subcommands.choices.items():
        for action in parser._actions:
            for flag in action.option_strings:
                yield f"command line: {command} {flag}", None


def describe(inherited=False):
    things = {f"linform.LP.{name}": getattr(lf.LP, name) for name in ("General", "Standard", "Inequality")}
    for package in PACKAGES:
        module = importlib.import_module(f"linform{package}")
        things |= {f"linform{package}.{name}": getattr(module, name) for name in module.__all__}
    # Users build these classes themselves; the constructors of the others are private.
    built = (lf.Model, lf.LP.General, lf.LP.Standard, lf.LP.Inequality, lf.backends.Answer, lf.backends.Capabilities)
    found = dict(commands())
    for name, thing in (things | handed_out()).items():
        found[name] = parameters(thing) if not inspect.isclass(thing) or thing in built else None
        if inspect.isclass(thing):
            found.update(members(name, thing, inherited))
    return found


if __name__ == "__main__":
    recorded = json.loads(RECORD.read_text()) | describe()
    lines = (f"{json.dumps(name)}: {json.dumps(recorded[name])}" for name in sorted(recorded))
    RECORD.write_text("{\n" + ",\n".join(lines) + "\n}\n")
