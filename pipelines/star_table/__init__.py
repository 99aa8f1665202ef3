"""Reads a table of stars, as a spreadsheet or VizieR saves it."""

from star_table.stars import Star, read_stars
from star_table.text import TableError

__all__ = ["Star", "TableError", "read_stars"]
