"""Tables with named columns, as text or Excel, in the forms in which people save them."""

from .cells import is_workbook, tidied
from .finding import find_sheet, read_sheet
from .headings import spelt_unit
from .sheet import Sheet

__all__ = ["Sheet", "find_sheet", "is_workbook", "read_sheet", "spelt_unit", "tidied"]
