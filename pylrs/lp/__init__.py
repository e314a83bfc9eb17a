"""Linear programming by the methods of Kriz, of Chen, Pardalos and Saunders, and of Finschi."""

from pylrs.lp.certificate import Certificate
from pylrs.lp.finschi.clarkson import clarkson
from pylrs.lp.finschi.lp_type import LPType, basis_lp
from pylrs.lp.solver import METHODS, Result, solve

__all__ = ["METHODS", "Certificate", "LPType", "Result", "basis_lp", "clarkson", "solve"]
