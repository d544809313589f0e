"""Axial force with bending, under any code."""

from dataclasses import replace

import numpy as np

from sizer.arrays import Array, Mask
from sizer.codes.protocol import DesignCode
from sizer.codes.working import Working, rule
from sizer.model import Limit, Material
from sizer.sections import SectionArray


def linear(clause: str, axial: Array, about_x: Array, about_y: Array) -> Working:
    ratios = {"axial": axial, "about_x": about_x, "about_y": about_y}
    return rule(clause, "axial + about_x + about_y", axial + (about_x + about_y), **ratios)


def beam_column(
    code: DesignCode,
    s: SectionArray,
    steel: Material,
    pushed: Mask,
    axial: Array,
    about_x: Array,
    about_y: Array,
) -> Limit:
    """The code's `interaction`; in compression its `strut_interaction`, where it has one and that is worse."""
    usual = code.interaction(s, axial, about_x, about_y)
    strut = code.strut_interaction(s, steel, axial, about_x, about_y) if pushed.any() else None
    if strut is None:
        return usual
    worse = pushed & (strut.demand / strut.allowed.value > usual.demand / usual.allowed.value)
    if not worse.any():
        return usual
    first, second = strut.allowed, usual.allowed
    clause = np.where(worse, np.array(first.clause, dtype=object), np.array(second.clause, dtype=object))
    formula = np.where(worse, np.array(first.formula, dtype=object), np.array(second.formula, dtype=object))
    value, recalled = np.where(worse, first.value, second.value), first.recalled or second.recalled
    allowed = replace(second, clause=clause, value=value, formula=formula, recalled=recalled)
    return Limit(np.where(worse, strut.demand, usual.demand), allowed)
