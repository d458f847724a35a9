"""The Uppsala Chart Parser: a fast chart parser, and a Swedish grammar checker.

>>> import ucp
>>> grammar = ucp.Grammar.from_string("S -> S S | 'a'", "cfg")
>>> ucp.Parser(grammar).parse("a a a a").count
5
>>> [finding.suggestions[0] for finding in ucp.Checker().check("Vi bor i ett stor hus.")]
['ett stort hus']

`ucp.nltk` has parsers that stand in for NLTK's.
"""

from ._ucp import VERSION as __version__
from .analysis import Analysis, Cost, MarkedError, Node, Reading
from .chart import Chart, Edge
from .checker import Checker
from .classic import Classic, ClassicParse
from .errors import Diagnostic, Error, GrammarError, InputError, Location, ParseError, UcpWarning
from .finding import Edit, Finding
from .grammar import Grammar
from .parser import Parser
from .tree import Tree
from .why import Answer

__all__ = [
    "Analysis",
    "Answer",
    "Chart",
    "Checker",
    "Classic",
    "ClassicParse",
    "Cost",
    "Diagnostic",
    "Edge",
    "Edit",
    "Error",
    "Finding",
    "Grammar",
    "GrammarError",
    "InputError",
    "Location",
    "MarkedError",
    "Node",
    "ParseError",
    "Parser",
    "Reading",
    "Tree",
    "UcpWarning",
    "__version__",
]
