"""Bolts and plates, chosen together with the profiles."""

from sizer.optimise.joints.fitter import Fitter, Fitting
from sizer.optimise.joints.route import search
from sizer.optimise.joints.surcharge import Surcharges

__all__ = ["Fitter", "Fitting", "Surcharges", "search"]
