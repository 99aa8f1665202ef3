"""Starts a job of the sweep with the copy of ldi that this file belongs to.

Putting that copy's folder on PYTHONPATH would let every other package in it, such as an old
backport in site-packages, hide the standard library.
"""

import sys
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path

if __name__ == "__main__":
    spec = PathFinder.find_spec("ldi", [str(Path(__file__).parents[2])])
    assert spec and spec.loader
    sys.modules["ldi"] = module_from_spec(spec)
    spec.loader.exec_module(sys.modules["ldi"])

    from ldi.sweep import job

    sys.exit(job.main(*sys.argv[1:]))
