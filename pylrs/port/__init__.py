"""The 13 M-files of Kovačec and Ribeiro (arXiv:1604.06112, section 4), line for line.

The comment after a statement is its line number in the paper; further numbers are the lines
that close its block. Numbers that name a row or a variable are 1-based, as they are there.
In doubles the results are the listing's to the last bit, its rounding faults included;
`repaired=True` applies the edits that `repairs.py` declares.
"""

from pylrs.port.htovr import htovr
from pylrs.port.initvert import initvert
from pylrs.port.lexmin import lexmin
from pylrs.port.lmv import lmv
from pylrs.port.lrs import lrs
from pylrs.port.lxminrat import lxminrat
from pylrs.port.nextset import nextset
from pylrs.port.pivot import pivot
from pylrs.port.reverse import reverse
from pylrs.port.simplex import simplex
from pylrs.port.slctpivo import slctpivo
from pylrs.port.state import State
from pylrs.port.tratodic import tratodic
from pylrs.port.vrtoh import vrtoh

__all__ = [
    "State",
    "htovr",
    "initvert",
    "lexmin",
    "lmv",
    "lrs",
    "lxminrat",
    "nextset",
    "pivot",
    "reverse",
    "simplex",
    "slctpivo",
    "tratodic",
    "vrtoh",
]
