"""Sphinx's settings. `build.py` gathers the pages that they apply to."""

import re
from importlib.metadata import version as installed_version

from docutils import nodes
from pygments.lexers.special import TextLexer
from sphinx import addnodes

project = html_title = "linform"
release = installed_version("linform")
extensions = ["myst_parser"]
myst_heading_anchors = 4
smartquotes = False
highlight_language = "text"
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["linform.css"]
html_copy_source = html_show_copyright = html_domain_indices = False

# The manual's usual names for the package, a model and a solution.
OWNERS = {"lf": "linform", "linform": "linform", "m": "linform.Model", "s": "linform.Solution"}
OWNERS |= {name: f"linform.{name}" for name in ("Model", "Solution", "LP")}
MENTION = re.compile(rf"({'|'.join(OWNERS)})(\.[\w.]+)(\([^()]*\))?")


def link_to_reference(app, document):
    """Turns code such as `lf.sweep` or `s.dual(c)` into a link, where the reference has that name."""
    for code in list(document.findall(nodes.literal)):
        mention = MENTION.fullmatch(code.astext())
        if mention and isinstance(code.parent, nodes.paragraph | nodes.strong):
            target = OWNERS[mention[1]] + mention[2]
            link = addnodes.pending_xref("", code.deepcopy(), refdomain="py", reftype="obj", reftarget=target)
            code.parent.replace(code, link)


def setup(app):
    app.add_lexer("output", TextLexer)
    app.connect("doctree-read", link_to_reference)
