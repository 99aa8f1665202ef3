"""Simulates how the winds of hot stars break into clumps: `ldi.run` a model, or `ldi.open` one."""

from ldi.api import open, run
from ldi.results import Run
from ldi.tools import BadInput, LdiError, Stopped

__all__ = ["BadInput", "LdiError", "Run", "Stopped", "open", "run"]


def __getattr__(name: str) -> str:
    from ldi.tools import ask

    if name != "__version__":
        raise AttributeError(f"module 'ldi' has no attribute {name!r}")
    return ask("ldi-init", "--version").split()[1]
