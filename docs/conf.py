"""Sphinx's settings for ``make docs``.

The source folder is the whole repository, so that a relative link means the same on the site as it
does on GitHub.
"""

import sys
from pathlib import Path

from doubling import __version__

sys.path.insert(0, str(Path(__file__).parent))

project = "doubling"
release = __version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "plain_markdown"]

root_doc = "docs/index"
include_patterns = ["README.md", "CONTRIBUTING.md", "docs/*.md"]
exclude_patterns = [".*", "build"]
myst_heading_anchors = 6
smartquotes_action = "D"  # Dashes only: quotes often hold what a user must type.

default_role = "py:obj"
autodoc_member_order = "bysource"
autodoc_inherit_docstrings = False
napoleon_numpy_docstring = False
napoleon_use_ivar = True
napoleon_attr_annotations = False
maximum_signature_line_length = 90
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"doubling {release}"
html_copy_source = False
html_show_copyright = False
html_static_path = ["site.css"]
html_css_files = ["site.css"]
