"""Linear programming, proved exactly, and the methods of Kriz, of Chen et al. and of Finschi."""

from pylrs.lp.certificate import Certificate
from pylrs.lp.finschi.clarkson import clarkson
from pylrs.lp.finschi.lp_type import LPType, basis_lp
from pylrs.lp.methods import METHODS
from pylrs.lp.program import read
from pylrs.lp.solver import Result, solve

__all__ = ["METHODS", "Certificate", "LPType", "Result", "basis_lp", "clarkson", "read", "solve"]
