"""One member, by designation, put before a code."""

from functools import cache

import numpy as np

from sizer.codes import Restraint, find_code
from sizer.model import Material
from sizer.sections import SectionArray, find_section

INCH, KIP = 25.4, 4448.2216
KSI, KIP_FT = KIP / INCH**2, KIP * 12 * INCH

A36 = Material("A36", fy=250, fu=400)
S350 = Material("S350", fy=350, fu=455)

LRFD, ASD = find_code("aisc360-16"), find_code("aisc360-16", "asd")

section = cache(find_section)


def steel_in_ksi(fy, fu=65):
    return Material("steel", E=29_000 * KSI, G=11_200 * KSI, fy=fy * KSI, fu=fu * KSI)


def one(name):
    return SectionArray([section(name) if isinstance(name, str) else name])


def held(length, lx=None, ly=None, lz=None, lb=None, a=None, **more):
    """Every length that is not given is the member's. Twist follows y."""
    length = np.atleast_1d(np.array(length, dtype=float))
    given = [lx, ly, ly if lz is None else lz, lb, a]
    return Restraint(length, *(length if each is None else each + 0 * length for each in given), **more)


def compression(code, name, steel, length, **how):
    return code.compression(one(name), steel, held(length, **how)).against(0)


def flexure(code, name, steel, lb, axis="x", sagging=True, cb=1.0, **how):
    return code.flexure(one(name), steel, held(max(lb, 1000), lb=lb, **how), axis, sagging, cb).against(0)


def shear(code, name, steel, along="y", length=3000, **how):
    return code.shear(one(name), steel, held(length, **how), along).against(0)


def limits(code, name, length, pulled=False, pushed=False, advice=True, steel=A36, **how):
    """The detailing checks by name."""
    found = code.detailing(
        one(name), steel, held(length, **how), np.array([pulled]), np.array([pushed]), advice
    )
    return {limit.allowed.name: limit.allowed.against(np.ravel(limit.demand)[0]) for limit in found}


def interaction(code, name, axial, about_x, about_y=0.0):
    demand, allowed = code.interaction(one(name), *np.array([[axial], [about_x], [about_y]]))
    return allowed.against(demand[0])


def terms(check):
    return {term.symbol: term.value for term in check.terms}


def column(fe, fy=350):
    return 0.658 ** (fy / fe) * fy if fy / fe <= 2.25 else 0.877 * fe


def euler(slenderness):
    return np.pi**2 * 200_000 / slenderness**2
