"""The reference: every public name under its public path, with its docstring.

It reads the installed package, since the source folders have other names, some classes are compiled, and some names
load on first use. Docstrings are Markdown, with `Args:` and `Attributes:` sections. A field or a constant may instead
be described by the comment above it.
"""

import ast
import builtins
import enum
import functools
import importlib.util
import inspect
import pkgutil
import re
import sys
import types
from dataclasses import dataclass, field
from pathlib import Path

import linform

SECTION = re.compile(r"^(Args|Attributes|Returns|Raises):\n((?:(?: .*)?(?:\n|\Z))+)", re.MULTILINE)
OPERATORS = {
    **{"add": "a + b", "sub": "a - b", "mul": "a * b", "truediv": "a / b", "matmul": "a @ b", "neg": "-a"},
    **{"abs": "abs(a)", "getitem": "a[key]", "contains": "key in a", "len": "len(a)", "iter": "iter(a)"},
}
# Users build these classes themselves; the constructors of the others are private.
BUILT = {"Model", "General", "Standard", "Inequality", "LabelledValues", "Answer", "Capabilities"}
LONGEST_DEFAULT = 20


@dataclass
class Entry:
    path: str
    # The name of Sphinx's directive: class, method, attribute and so on.
    kind: str
    text: str
    thing: object = None
    members: list["Entry"] = field(default_factory=list)
    # The path under which the same object has its full entry.
    same_as: str | None = None


def imported(name):
    """A module that exports only `backend` is read and not run, since its solver need not be installed."""
    source = Path(importlib.util.find_spec(name).origin).read_text("utf-8")
    if '\n__all__ = ["backend"]\n' not in source:
        return importlib.import_module(name)
    module = types.ModuleType(name, ast.get_docstring(ast.parse(source)))
    module.__all__, module.backend = ["backend"], None
    return module


def modules(package=linform):
    """The package, and each module in it that has no underscore in its path."""
    yield package
    for found in pkgutil.iter_modules(getattr(package, "__path__", ())):
        if not found.name.startswith("_"):
            yield from modules(imported(f"{package.__name__}.{found.name}"))


def first_paragraph(text):
    return " ".join(text.partition("\n\n")[0].split())


def first_sentence(text):
    """For a cell of a table."""
    return re.split(r"(?<=\.) (?=[A-Z`])", first_paragraph(text))[0].replace("|", "\\|")


def items(section):
    """The names in the body of a section, each with its text."""
    found = re.findall(r"^ {4}(\S[^:\n]*): (.*(?:\n {5}.*)*)", section, re.MULTILINE)
    return {name: " ".join(text.split()) for name, text in found}


def own_docstring(thing):
    return inspect.cleandoc(thing.__doc__ or "")


def listed_attributes(cls):
    sections = dict(SECTION.findall(own_docstring(cls)))
    return items(sections.get("Attributes", ""))


@functools.cache
def comments(owner):
    """The comment above each assignment or annotation directly in a class or a module, by the name assigned."""
    try:
        source = inspect.getsource(owner)
    except (OSError, TypeError):
        return {}
    indent = " " * 4 * inspect.isclass(owner)
    found = re.findall(rf"((?:^{indent}# .*\n)+){indent}(\w+)(?::| =)", source, re.MULTILINE)
    return {name: " ".join(line.strip()[2:] for line in comment.splitlines()) for comment, name in found}


def owners(cls):
    return [owner for owner in cls.__mro__ if owner.__module__.startswith("linform")]


def member_entry(path, cls, name):
    thing = inspect.getattr_static(cls, name, None)
    if inspect.isclass(thing):
        return entry(path, thing)
    for owner in owners(cls):
        if text := listed_attributes(owner).get(name):
            return Entry(path, "attribute", text)
    computed = isinstance(thing, property | functools.cached_property) or inspect.isgetsetdescriptor(thing)
    if computed or inspect.isroutine(thing):
        # An override with no docstring has that of its base.
        texts = (own_docstring(getattr(owner, name)) for owner in owners(cls) if name in vars(owner))
        return Entry(path, "attribute" if computed else "method", next(filter(None, texts), ""), getattr(cls, name))
    return Entry(path, "attribute", next(filter(None, (comments(owner).get(name) for owner in owners(cls))), ""))


def entry(path, thing):
    if inspect.isroutine(thing):
        return Entry(path, "function", own_docstring(thing), thing)
    if not inspect.isclass(thing):
        module, _, name = path.rpartition(".")
        if name == "backend":
            return Entry(path, "data", f'The `Backend` that the name "{module.rpartition(".")[2]}" stands for.')
        return Entry(path, "data", comments(sys.modules[module]).get(name, ""))
    names = {}
    for owner in owners(thing):
        names |= dict.fromkeys((*getattr(owner, "__dataclass_fields__", ()), *listed_attributes(owner), *vars(owner)))
    members = [member_entry(f"{path}.{name}", thing, name) for name in names if not name.startswith("_")]
    # The attributes as they are declared, then the methods by name.
    members.sort(key=lambda member: member.path if member.kind == "method" else "")
    text = own_docstring(thing)
    # A dataclass or a named tuple with no docstring is given its signature as one.
    text = "" if text.startswith(f"{thing.__name__}(") else text
    return Entry(path, "exception" if issubclass(thing, BaseException) else "class", text, thing, members)


@functools.cache
def entries():
    """Each module's entries. An object with several paths has its full entry in `errors`, or else at the first."""
    found, homes = {}, {}
    ordered = list(modules())
    for module in sorted(ordered, key=lambda module: module is not linform.errors):
        found[module] = [entry(f"{module.__name__}.{name}", getattr(module, name)) for name in module.__all__]
        for each in found[module]:
            if each.thing is not None and (home := homes.setdefault(each.thing, each.path)) != each.path:
                each.same_as = home
    return {module: found[module] for module in ordered}


def flattened(some):
    for each in some:
        yield each
        yield from flattened(each.members)


def everything():
    return {each.path: each for some in entries().values() for each in flattened(some)}


@functools.cache
def class_paths():
    classes = (each for each in everything().values() if inspect.isclass(each.thing))
    return {each.thing.__name__: each.path for each in reversed(list(classes)) if not each.same_as}


def operators(cls):
    defined = {name for owner in owners(cls) for name in vars(owner) if getattr(cls, name, None) is not None}
    found = [spelling for name, spelling in OPERATORS.items() if f"__{name}__" in defined]
    # Classes without arithmetic define comparisons only to explain why they fail.
    return found + (["a <= b", "a >= b", "a == b"] if {"__add__", "__le__"} <= defined else [])


def signature(each):
    """Without the annotations, which name private types, but with the result if that is a public or built-in class."""
    if each.same_as or not (each.kind in ("function", "method") or getattr(each.thing, "__name__", "") in BUILT):
        return ""
    found = inspect.signature(each.thing)
    # `**unknown` is there only to explain a misspelt argument.
    shown = [p for p in found.parameters.values() if p.name not in ("self", "unknown") and p.name[0] != "_"]
    text = str(inspect.Signature([p.replace(annotation=p.empty) for p in shown]))
    for parameter in shown:
        if parameter.default is not parameter.empty and len(repr(parameter.default)) > LONGEST_DEFAULT:
            text = text.replace(repr(parameter.default), "...")
    result = getattr(found.return_annotation, "__name__", str(found.return_annotation))
    if result in class_paths():
        return f"{text} -> ~{class_paths()[result]}"
    return f"{text} -> {result}" if inspect.isclass(getattr(builtins, result, None)) else text


def markdown(text):
    def section(found):
        if found[1] == "Attributes":
            return ""
        lines = [f"- **`{name}`**: {words}" for name, words in items(found[2]).items()]
        title = "Arguments" if found[1] == "Args" else found[1]
        return f"\n**{title}**\n\n" + ("\n".join(lines) or " ".join(found[2].split())) + "\n\n"

    return SECTION.sub(section, text)


def link(path, text=None):
    return f"{{py:obj}}`{text or path} <{path}>`"


def about_class(cls):
    """Its nearest bases that users know, and its operators."""
    public = [base for base in cls.__mro__[1:-1] if base.__name__ in class_paths() and owners(base)]
    known = public + [base for base in cls.__mro__[1:-1] if base.__module__ == "builtins" or base is enum.StrEnum]
    nearest = [base for base in known if not any(other is not base and issubclass(other, base) for other in known)]
    names = [link(class_paths()[b.__name__], b.__name__) if b in public else f"`{b.__name__}`" for b in nearest]
    if names:
        yield f"Derives from {' and '.join(names)}."
    if spellings := operators(cls):
        yield f"Operators: {', '.join(f'`{spelling}`' for spelling in spellings)}."
        # A compiled class keeps no docstring on an operator, but its base may.
        getters = (vars(owner).get("__getitem__") for owner in owners(cls))
        if getter := next((each for each in getters if inspect.isfunction(each) and each.__doc__), None):
            yield f"`a[key]`: {own_docstring(getter)}"


def handed_out(each):
    """The members of a call's result, where that is of a class with no public name, as after `rolling`."""
    result = str(getattr(each.thing, "__annotations__", {}).get("return"))
    cls = getattr(each.thing, "__globals__", {}).get(result)
    if not inspect.isclass(cls) or any(kin.__name__ in class_paths() for kin in (cls, *cls.__subclasses__())):
        return []
    return [member for member in entry(f"{each.path}()", cls).members if member.text]


def render(each, module, depth=0):
    parts = [f"{first_paragraph(each.text)} The same as {link(each.same_as)}."] if each.same_as else []
    if not each.same_as:
        parts += [markdown(each.text), *(about_class(each.thing) if inspect.isclass(each.thing) else ())]
        if members := handed_out(each):
            lines = (f"- **`.{m.path.rpartition('.')[2]}{signature(m)}`**: {first_paragraph(m.text)}" for m in members)
            parts += ["**The result has**", "\n".join(lines)]
        parts += [render(member, module, depth + 1) for member in each.members]
    fence, name = "`" * (8 - depth), each.path.rpartition(".")[2]
    options = "" if depth else f":module: {module}\n"
    return f"{fence}{{py:{each.kind}}} {name}{signature(each)}\n{options}\n" + "\n\n".join(parts) + f"\n{fence}"


def pages():
    """The table of the names, and the text of each page by its name. Each class of the top level has its own page."""
    if missing := [path for path, each in everything().items() if not each.text]:
        sys.exit(f"These public names have no docstring: {', '.join(missing)}")
    top = entries()[linform]
    classes = [each for each in top if each.kind == "class"]
    classes.sort(key=lambda each: (each.thing not in (linform.Model, linform.Solution), each.path.lower()))
    others = [each for each in top if each not in classes]
    others.sort(key=lambda each: each.kind != "function")
    texts = {"functions": ["# Functions", *(render(each, "linform") for each in others)]}
    for each in classes:
        texts[each.path] = [f"# {each.thing.__name__}", render(each, "linform")]
    rest = [module for module in entries() if module is not linform]
    for module in rest:
        name, summary = module.__name__, first_paragraph(module.__doc__)
        # The solvers share the page of `linform.backends`.
        page = ".".join(name.split(".")[:2])
        heading = f"{'#' if page == name else '##'} {name}\n\n```{{py:module}} {name}\n```\n\n{summary}"
        texts.setdefault(page, []).extend([heading, *(render(each, name) for each in entries()[module])])

    def table(title, rows):
        lines = (f"| {link(path, path.removeprefix('linform.'))} | {first_sentence(text)} |" for path, text in rows)
        return "\n".join([f"## {title}\n", "| Name | Summary |", "|---|---|", *lines])

    tables = [
        table("Classes", ((each.path, each.text) for each in classes)),
        table("Functions", ((each.path, each.text) for each in others if each.kind == "function")),
        table("Modules", ((module.__name__, module.__doc__) for module in rest)),
    ]
    return "\n\n".join(tables), {name: "\n\n".join(parts) for name, parts in texts.items()}
