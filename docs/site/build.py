"""Builds the manual as a site: python docs/site/build.py FOLDER

The pages are plain Markdown, written to be read in the repository. They are copied to FOLDER/source with their links
adjusted, the gallery and the reference are added, and Sphinx writes FOLDER/html. The README is the home page, and its
table of pages is the navigation. Any warning fails the build.
"""

import os
import re
import shutil
import sys
from pathlib import Path

import gallery
import reference
from sphinx.cmd.build import build_main

HERE = Path(__file__).resolve().parent
DOCS, ROOT = HERE.parent, HERE.parents[1]
# The page at which each part of the navigation begins.
PARTS = {
    "tutorial": "Getting started",
    "modeling": "Modeling",
    "results-and-diagnosis": "Working with models",
    "backends": "Solvers",
    "reference": "Reference",
}
# Code, in a block or in a line, is matched first so that it is left alone.
LINK = re.compile(r"^```.*?^```|`[^`\n]*`|\]\((?!https?:|#)(?P<path>[^)#\s]+)(?P<anchor>#[^)\s]*)?\)", re.S | re.M)


def places():
    """Where each file of the repository that has a page goes in the site."""
    found = {ROOT / "README.md": "index.md", ROOT / "CONTRIBUTING.md": "contributing.md"}
    found |= {page: page.name for page in DOCS.glob("*.md")}
    found |= {example: f"gallery/{example.stem}.md" for example in gallery.EXAMPLES}
    return found | {ROOT / "examples": "gallery.md"}


def relink(page, source, known):
    """The text of a page, with links that work in the site. A picture is copied, and any other file gets a page."""

    def adjusted(link):
        if not link["path"]:
            return link[0]
        target, anchor = (page.parent / link["path"]).resolve(), link["anchor"] or ""
        if target == DOCS / "reference.md" and anchor.startswith("#linform"):
            return f"]({anchor})"
        if target in known:
            return f"]({known[target]}{anchor})"
        if not target.is_file():
            sys.exit(f"{page.relative_to(ROOT)} links to {link['path']}, which is not a file.")
        name = target.relative_to(ROOT).as_posix()
        copy = source / "repository" / name
        copy.parent.mkdir(parents=True, exist_ok=True)
        if target.suffix in gallery.PICTURES:
            shutil.copy(target, copy)
            return f"](repository/{name})"
        listing = gallery.block("python" if target.suffix == ".py" else "text", target.read_text("utf-8"))
        Path(f"{copy}.md").write_text(f"---\norphan: true\nnosearch: true\n---\n# `{name}`\n\n{listing}", "utf-8")
        return f"](repository/{name}.md)"

    return LINK.sub(adjusted, page.read_text("utf-8"))


def contents(pages, caption=None):
    lines = [":hidden:", *([f":caption: {caption}"] if caption else []), "", *pages]
    return "\n" + gallery.block("{toctree}", "\n".join(lines))


def navigation(home):
    """The pages in the order of the README's table. Sphinx warns of any that is not there."""
    rows = "\n".join(line for line in home.partition("\n## Manual\n")[2].splitlines() if line.startswith("|"))
    parts = []
    for page in dict.fromkeys(re.findall(r"\]\(([\w-]+)\.md", rows)):
        if page in PARTS or not parts:
            parts.append((PARTS.get(page), []))
        parts[-1][1].append(page)
    return "".join(contents(pages, caption) for caption, pages in parts)


def gather(source):
    known = places()
    texts = {place: relink(page, source, known) for page, place in known.items() if page.suffix == ".md"}
    texts["index.md"] += navigation(texts["index.md"])
    for folder, (summary, pages) in (("reference", reference.pages()), ("gallery", gallery.pages(source / "gallery"))):
        texts[f"{folder}.md"] += f"\n{summary}\n" + contents(f"{folder}/{name}" for name in pages)
        texts |= {f"{folder}/{name}.md": text for name, text in pages.items()}
    for place, text in texts.items():
        (source / place).parent.mkdir(parents=True, exist_ok=True)
        (source / place).write_text(text, "utf-8")


def main(folder):
    source, html, trees = (Path(folder, name).resolve() for name in ("source", "html", "doctrees"))
    for old in (source, html, trees):
        shutil.rmtree(old, ignore_errors=True)
    os.environ["MPLBACKEND"] = "agg"
    gather(source)
    arguments = ["--quiet", "--fail-on-warning", "--conf-dir", HERE, "--doctree-dir", trees, source, html]
    if status := build_main([str(argument) for argument in arguments]):
        sys.exit(status)
    print(f"The manual is at {html / 'index.html'}")


if __name__ == "__main__":
    main(*sys.argv[1:])
