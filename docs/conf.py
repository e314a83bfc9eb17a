"""Sphinx builds the site from the same Markdown that is read in the repository."""

import re

from pylrs import __version__, cli

project = "pylrs"
author = "The pylrs developers"
release = __version__

extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
default_role = "py:obj"
myst_heading_anchors = 3
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # The docstrings give the types, with their shapes.
napoleon_use_ivar = True
napoleon_use_param = napoleon_use_rtype = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"pylrs {release}"
html_static_path = ["site.css"]
html_css_files = ["site.css"]
html_show_copyright = html_show_sourcelink = False


def sidebar(index):
    """The lists of links on the first page are the only table of contents."""
    for title, body in re.findall(r"^## (.*)\n((?:(?!## ).*\n)*)", index, re.M):
        pages = "\n".join(re.findall(r"^- \[.*?\]\((.*?)\.md\)", body, re.M))
        yield f"```{{toctree}}\n:hidden:\n:caption: {title}\n\n{pages}\n```"


def commands():
    for name in cli.COMMANDS:
        parser = cli.parsers(name)[name]
        yield f"## pylrs {name}\n\n```text\n{parser.format_help()}```"


def add_generated_parts(app, page, source):
    if page == "index":
        source[0] = "\n\n".join([source[0], *sidebar(source[0])])
    if page == "reference/commands":
        source[0] = "\n\n".join([source[0], *commands()])


def setup(app):
    app.connect("source-read", add_generated_parts)
