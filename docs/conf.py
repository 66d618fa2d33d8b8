"""How Sphinx builds the site. `make docs` runs it."""

import ast
import inspect
import posixpath
import re
import textwrap
from pathlib import Path

from docutils import nodes
from sphinx.pycode import ModuleAnalyzer

import cmas_env

project = "cmas-env"
author = "The cmas-env contributors"
release = cmas_env.__version__

extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
myst_heading_anchors = 6
smartquotes_action = "D"  # dashes only, so that quoted names can be copied
default_role = "literal"  # so that backticks mean in a docstring what they mean in Markdown

html_theme = "furo"
html_title = f"{project} {release}"
html_static_path = ["_static"]
html_css_files = ["site.css"]
html_copy_source = False
html_show_copyright = False
html_show_search_summary = False  # a browser cannot fetch the excerpts from a folder

autodoc_default_options = {"members": True}
autodoc_member_order = "bysource"
autodoc_inherit_docstrings = False
# So that the site needs no torch.
autodoc_mock_imports = ["stable_baselines3", "tensordict", "torch", "torchrl"]
autodoc_typehints = "none"  # `short_signature` puts them back
napoleon_custom_sections = [("Attributes", "params_style")]
maximum_signature_line_length = 80
python_use_unqualified_type_names = True
toc_object_entries_show_parents = "hide"

README = Path(__file__).parents[1] / "README.md"
README_MARK = "<!-- The site shows README.md here. -->"
RELATIVE_LINK = re.compile(r"(?<=\]\()(?![a-z]+:|#)[^)]+")
PUBLIC_NAME = re.compile(rf"(?<![\w.])({'|'.join(cmas_env.__all__)})\b")


def with_readme(app, page, source):
    """The README is the front page, and links from it and to it are made to fit."""
    if page == "index":
        readme = README.read_text("utf-8")
        moved = RELATIVE_LINK.sub(lambda link: posixpath.relpath(link[0], "docs"), readme)
        source[0] = source[0].replace(README_MARK, moved)
    source[0] = source[0].replace("](../README.md", "](index.md")


def mark_sentences(app, page):
    """Table cells that hold more than a few words get a class, which `site.css` keeps wide."""
    for cell in page.findall(nodes.entry):
        if len(cell.astext()) > 40:
            cell["classes"].append("sentence")


class Written(str):
    """A type that a signature shows without quotes."""

    __repr__ = str.__str__


def written(annotation):
    """Our own names are given in full, which makes them links. `Any` says nothing."""
    if annotation is None or (text := ast.unparse(annotation).replace("'", "")) == "Any":
        return inspect.Signature.empty
    return Written(PUBLIC_NAME.sub(r"cmas_env.\1", text))


def short_signature(app, kind, name, thing, options, signature, returns):
    """Types as the source writes them: at run time `Player` and its like fill many lines."""
    if signature is None:
        return None
    function = thing
    if kind == "class":
        function = vars(thing).get("__init__")
        if "Args:" not in thing.__doc__:  # users do not make these by calling the class
            return "", None
    if not (inspect.isfunction(function) or inspect.ismethod(function)):
        return None
    (definition,) = ast.parse(textwrap.dedent(inspect.getsource(function))).body
    types = {
        each.arg: written(each.annotation)
        for each in ast.walk(definition.args)
        if isinstance(each, ast.arg)
    }
    parameters = [
        each.replace(annotation=types[each.name])
        for each in inspect.signature(function).parameters.values()
        if each.name != "self"
    ]
    returns = written(definition.returns if function is thing else None)
    return str(inspect.Signature(parameters)), returns if isinstance(returns, str) else None


def alias_docstring(app, kind, name, thing, options, lines):
    """A union of types cannot hold a docstring, so it is read from below the definition."""
    if kind == "data":
        found = ModuleAnalyzer.for_module("cmas_env.players.kinds").find_attr_docs()
        lines[:] = found["", name.rpartition(".")[2]]


def is_tuple_field(app, kind, name, thing, skip, options):
    """Python documents a named tuple's field as an alias. Its class says what it holds."""
    return str(getattr(thing, "__doc__", "")).startswith("Alias for field") or None


def setup(app):
    app.connect("source-read", with_readme)
    app.connect("doctree-read", mark_sentences)
    app.connect("autodoc-process-signature", short_signature)
    app.connect("autodoc-process-docstring", alias_docstring)
    app.connect("autodoc-skip-member", is_tuple_field)
