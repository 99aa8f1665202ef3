"""The site's navigation. It stands here so that the pages need no markup that GitHub would show.

Sphinx warns of a page that is not listed, and `just site` fails on any warning.
"""

import shutil

from sphinx.application import Sphinx

PARTS = {
    "Tutorial": ["docs/install", "docs/tutorial"],
    "How-to guides": [
        "docs/stars",
        "docs/workflows",
        "docs/tables",
        "docs/python",
        "docs/clumping-laws",
        "docs/compare-spectrum",
        "docs/hot-gas",
        "docs/long-runs",
        "docs/mpi",
        "docs/other-tools",
        "CONTRIBUTING",
    ],
    "The physics and its validation": [
        "docs/model",
        "docs/radiative-transfer",
        "docs/convergence",
        "docs/validation",
        "docs/literature",
        "docs/older-presets",
    ],
    "Reference": [
        "docs/glossary",
        "docs/configuration",
        "docs/health",
        "docs/statistics",
        "docs/observables",
        "docs/figures",
        "docs/files",
        "docs/site/python-reference",
        "docs/performance",
        "docs/architecture",
        "docs/kernel",
        "CHANGELOG",
    ],
}


def append_to_home_page(app: Sphinx, page: str, source: list[str]) -> None:
    if page == app.config.root_doc:
        for caption, pages in PARTS.items():
            lines = ["```{toctree}", ":hidden:", f":caption: {caption}", *pages, "```"]
            source[0] += "\n\n" + "\n".join(lines)


def write_index(app: Sphinx, error: Exception | None) -> None:
    """A web server looks for index.html, whereas the home page is named after the README."""
    if error is None:
        shutil.copyfile(app.outdir / f"{app.config.root_doc}.html", app.outdir / "index.html")


def setup(app: Sphinx) -> None:
    app.connect("source-read", append_to_home_page)
    app.connect("build-finished", write_index)
