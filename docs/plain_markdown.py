"""A Sphinx extension that lets the manual's pages stay plain Markdown, as GitHub shows it.

- The sidebar is made from the sections and links of index.md.
- A code block with ``title="name"`` gets that name as its caption.
- Each name that api-reference.md lists is replaced by its signature and docstring.
- A link to another file or folder of the repository leads to a copy of it inside the site.
"""

import inspect
import pkgutil
import posixpath
import re
import shutil
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

from doubling.problems import PROBLEMS

TITLED_BLOCK = re.compile(r'^```(\w+) title="([^"]+)"$', re.MULTILINE)
LISTED_NAME = re.compile(r"^- `([\w.]+)`(?:: (.*))?$", re.MULTILINE)
UNPRINTABLE = re.compile(r"<factory>|<function [\w.]*<lambda>>")
ANY_ARRAY = re.compile(r"ndarray\[tuple\[[^]]*\], [~\w.]*dtype\[[^]]*\]\]")
# Browsers download most of these files rather than show them, so each gets a page.
LANGUAGES = {".py": "python", ".c": "c", ".yaml": "yaml", ".cff": "yaml", "": "text"}


def expand_page(app: Sphinx, page: str, source: list[str]) -> None:
    text = TITLED_BLOCK.sub(r"```{code-block} \1\n:caption: '`\2`'\n", source[0])
    if page == app.config.root_doc:
        text += sidebar(text)
    if page == "docs/api-reference":
        text = LISTED_NAME.sub(lambda item: documentation(*item.groups()), text)
    source[0] = text


def sidebar(index: str) -> str:
    """A hidden table of contents for each section, of the pages that its list items link to."""
    trees = []
    for section in index.split("\n## ")[1:]:
        links = re.findall(r"^- \[(.+?)\]\((.+?)\.md\)", section, re.MULTILINE)
        entries = "".join(f"{title} <{page}>\n" for title, page in links)
        caption = section.partition("\n")[0]
        trees.append(f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{entries}```\n")
    return "".join(trees)


def documentation(name: str, description: str | None) -> str:
    """The directive for one name. Data has no docstring, so the page describes it."""
    thing = pkgutil.resolve_name(name)
    if inspect.isclass(thing):
        # The methods of a built-in problem serve its algorithms, or are those of its base class.
        options = ["members"] if thing not in PROBLEMS.values() else []
        options += ["show-inheritance"] if thing.__base__ is not object else []
        directive = f"autoclass:: {name}" + "".join(f"\n   :{option}:" for option in options)
    elif inspect.isfunction(thing):
        directive = f"autofunction:: {name}"
    else:
        directive = f"py:data:: {name}\n\n   {description}"
    return f"```{{eval-rst}}\n.. {directive}\n```\n"


def mend_docstring(
    app: Sphinx, kind: str, name: str, thing: Any, options: Any, lines: list[str]
) -> None:
    """Turn a mention of ``docs/PAGE.md`` into a link, and keep a property's first line whole."""
    lines[:] = [re.sub(r"\bdocs/([\w-]+)\.md\b", r":doc:`/docs/\1`", line) for line in lines]
    if kind == "property" and lines:
        # Napoleon takes whatever stands before the first colon for the property's type.
        lines[0] = f": {lines[0]}"


def mend_signature(*event: Any) -> tuple[str | None, ...]:
    """Hide the defaults that Sphinx cannot parse, and shorten the type of NumPy's arrays."""

    def plain(text: str | None) -> str | None:
        return text and ANY_ARRAY.sub("ndarray", UNPRINTABLE.sub("...", text))

    *_, arguments, result = event
    return plain(arguments), plain(result)


def link_files(app: Sphinx, tree: nodes.document) -> None:
    """Point each link to a file or folder that is no page at its copy, and note the path."""
    folder = posixpath.dirname(app.env.docname)
    linked = app.env.metadata[app.env.docname].setdefault("linked files", [])
    kinds = (addnodes.download_reference, addnodes.pending_xref)
    for link in [*tree.findall(lambda node: isinstance(node, kinds))]:
        if link["reftype"] != "myst" or link["refdomain"] is not None:
            continue
        target = link["reftarget"].rstrip("/")
        path = app.srcdir / posixpath.normpath(posixpath.join(folder, target))
        if path.exists():
            linked.append(path)
            has_page = path.is_dir() or path.suffix in LANGUAGES
            address = f"{target}.html" if has_page else target
            link.replace_self(nodes.reference("", "", *link[0].children, refuri=address))


def file_pages(app: Sphinx) -> Iterator[tuple[str, dict[str, str], str]]:
    """Copy what the pages link to, and make a page for each folder and each source file."""
    linked = {path for facts in app.env.metadata.values() for path in facts.get("linked files", [])}
    for path in sorted(linked):
        name = path.relative_to(app.srcdir).as_posix()
        files = files_in(path)
        for file in files:
            copy = app.outdir / file.relative_to(app.srcdir)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, copy)
        if path.is_dir():
            names = (escape(file.relative_to(path).as_posix()) for file in files)
            items = "".join(f'<li><a href="{path.name}/{n}">{n}</a></li>' for n in names)
            body = f"<ul>{items}</ul>"
        elif path.suffix in LANGUAGES:
            highlight = app.builder.highlighter.highlight_block
            code = highlight(path.read_text("utf-8"), LANGUAGES[path.suffix])
            body = f'<p><a href="{path.name}" download>Download</a></p>{code}'
        else:
            continue
        yield name, {"title": name, "body": f"<h1>{name}</h1>{body}"}, "page.html"


def files_in(path: Path) -> list[Path]:
    if path.is_file():
        return [path]
    return sorted(file for file in path.rglob("[!.]*") if file.is_file() and file.suffix != ".pyc")


def write_entrance(app: Sphinx, error: Exception | None) -> None:
    """Let the site's top folder open the front page."""
    redirect = f'<meta http-equiv="refresh" content="0; url={app.config.root_doc}.html">'
    (app.outdir / "index.html").write_text(f"<!DOCTYPE html>{redirect}\n")


def setup(app: Sphinx) -> None:
    app.connect("source-read", expand_page)
    # Napoleon reads the docstrings at priority 500.
    app.connect("autodoc-process-docstring", mend_docstring, priority=400)
    app.connect("autodoc-process-signature", mend_signature)
    # This must run before Sphinx files such links under _downloads, which it does at priority 500.
    app.connect("doctree-read", link_files, priority=400)
    app.connect("html-collect-pages", file_pages)
    app.connect("build-finished", write_entrance)
