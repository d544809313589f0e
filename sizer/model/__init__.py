"""The frozen records: the problem, a design for it, and a check of that design."""

from sizer.model.check import PASS_LIMIT, Check, Limit, Strength, Term
from sizer.model.design import Choice, Design
from sizer.model.loading import Combination, DeflectionLimit, LoadCase, MovingLoad, SpanLoad, Vector
from sizer.model.members import EndPlates, GivenForces, Group, Material, Member
from sizer.model.prices import ByMass, Piece, Prices, SetUp
from sizer.model.problem import Fit, Problem, Settings, SizeLimit, Support, Variety
from sizer.model.shop import NO_SHOP_RULES, Shop
from sizer.model.vehicles import Train, Vehicle

__all__ = [
    "NO_SHOP_RULES",
    "PASS_LIMIT",
    "ByMass",
    "Check",
    "Choice",
    "Combination",
    "DeflectionLimit",
    "Design",
    "EndPlates",
    "Fit",
    "GivenForces",
    "Group",
    "Limit",
    "LoadCase",
    "Material",
    "Member",
    "MovingLoad",
    "Piece",
    "Prices",
    "Problem",
    "SetUp",
    "Settings",
    "Shop",
    "SizeLimit",
    "SpanLoad",
    "Strength",
    "Support",
    "Term",
    "Train",
    "Variety",
    "Vector",
    "Vehicle",
]
