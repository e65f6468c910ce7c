"""Expression graphs, statements, the grammar and the printers.

`fracalg.terms.graph` builds and walks terms.
"""

from fracalg.terms.graph import Term, fold, walk
from fracalg.terms.parser import parse_expression, parse_formula
from fracalg.terms.printing import to_latex, to_text
from fracalg.terms.source import read_text
from fracalg.terms.statement import Statement, parse_statement
from fracalg.terms.theorem_file import Unreadable, parse_theorems, read_theorems

__all__ = [
    "Statement",
    "Term",
    "Unreadable",
    "fold",
    "parse_expression",
    "parse_formula",
    "parse_statement",
    "parse_theorems",
    "read_text",
    "read_theorems",
    "to_latex",
    "to_text",
    "walk",
]
