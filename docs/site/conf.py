"""Sphinx's settings for `just site`, which builds the repository's Markdown into a site."""

import sys
import tomllib
from pathlib import Path

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
sys.path[:0] = [str(HERE), str(ROOT / "pipelines")]

project = "ldi"
release = tomllib.loads((ROOT / "Cargo.toml").read_text("utf-8"))["workspace"]["package"]["version"]
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "mathml", "navigation"]

# The source folder is the repository, so that relative links mean the same here as there.
root_doc = "README"
include_patterns = ["*.md", "docs", "docs/*.md", "docs/site", "docs/site/*.rst"]

# These make MyST read Markdown as GitHub does.
myst_enable_extensions = ["dollarmath", "strikethrough"]
myst_fence_as_directive = ["math"]
myst_heading_anchors = 6
myst_dmath_allow_digits = False
myst_dmath_allow_space = False
# Typographic dashes would turn the flag --set into –set.
smartquotes = False
highlight_language = "text"

default_role = "literal"
autodoc_member_order = "bysource"
autodoc_typehints = "none"

html_theme = "furo"
html_title = f"ldi {release}"
html_math_renderer = "mathml"
html_static_path = ["static"]
html_css_files = ["site.css"]
html_copy_source = False
html_show_copyright = False
html_use_index = False
# A browser refuses to load the text around a match from file://.
html_show_search_summary = False
