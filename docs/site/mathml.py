"""Typesets equations as MathML during the build, so that a page needs no script or network."""

from docutils import nodes
from math_core import LatexError, LatexToMathML
from sphinx.application import Sphinx
from sphinx.util.logging import getLogger
from sphinx.writers.html5 import HTML5Translator

CONVERTER = LatexToMathML(fancy_error=False)


def mathml(node: nodes.Element, *, is_displayed: bool) -> str:
    # GitHub also accepts $`…`$, which protects the equation from Markdown.
    latex = node.astext().strip("`")
    try:
        return str(CONVERTER.convert_with_local_state(latex, displaystyle=is_displayed))
    except LatexError as error:
        getLogger(__name__).warning("cannot typeset %s: %s", latex, error, location=node)
        return ""


def write_inline(page: HTML5Translator, node: nodes.math) -> None:
    page.body.append(mathml(node, is_displayed=False))
    raise nodes.SkipNode


def write_displayed(page: HTML5Translator, node: nodes.math_block) -> None:
    page.body.append(f'<div class="equation">{mathml(node, is_displayed=True)}</div>')
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (write_inline, None), (write_displayed, None))
