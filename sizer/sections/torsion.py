"""Torsion constant, warping constant and shear centre of open shapes, and torsional moduli.

The junction terms are those of El Darwish and Johnston, "Torsion of structural shapes" (1965). Their
fits hold for a web no thicker than the flange and a fillet up to the flange's thickness, so they are
not carried beyond that.
"""

from collections.abc import Sequence
from math import hypot, pi, sqrt

import numpy as np

from sizer.arrays import Array
from sizer.sections.section import SectionArray

Strip = tuple[float, float, float]  # x and y of its far end, and its thickness


def plate_j(length: float, t: float, free_ends: int = 0) -> float:
    """J of a long plate, less 0.105 t⁴ for each free end."""
    return (length / 3 - 0.105 * free_ends * t) * t**3


def rectangle_j(long: float, short: float) -> float:
    """J of a solid rectangle, to within 0.5% of Saint-Venant's series."""
    return plate_j(long, short, 2) + 0.0175 * short**8 / long**4


def tee_junction_j(tw: float, tf: float, r: float) -> float:
    """αD⁴: what the meeting of a web with the middle of a flange adds to J."""
    web, fillet = min(tw / tf, 1.15), min(r / tf, 1.5)
    alpha = -0.042 + 0.2204 * web + 0.1355 * fillet - 0.0865 * web * fillet - 0.0725 * web**2
    diameter = tf * ((1 + fillet) ** 2 + web * (fillet + web / 4)) / (2 * fillet + 1)
    return alpha * diameter**4


def corner_junction_j(tw: float, tf: float, r: float) -> float:
    """αD⁴: what the corner of an angle or a channel adds to J."""
    thick = max(tw, tf)
    thin, fillet = min(tw, tf) / thick, min(r / thick, 1.5)
    alpha = -0.0908 + 0.2621 * thin + 0.1231 * fillet - 0.0752 * thin * fillet - 0.0945 * thin**2
    diameter = 2 * thick * (3 * fillet + thin + 1 - sqrt(2 * (2 * fillet + thin) * (2 * fillet + 1)))
    return alpha * diameter**4


def hat_warping(strips: Sequence[Strip], overhang_inertia: float = 0.0) -> tuple[float, float]:
    """Shear centre and Cw, by thin-wall theory, of an open shape that is symmetric about x = 0.

    `strips` follow one half's centre line from the origin, and the shear centre is measured from there
    along y. `overhang_inertia` is ∫x² dA of anything else in that half that lies on y = 0.
    """
    x = y = omega = omega_x = omega_omega = 0.0
    inertia = overhang_inertia
    for x2, y2, t in strips:
        area = t * hypot(x2 - x, y2 - y)
        omega2 = omega + x * y2 - x2 * y
        inertia += area * (x * x + x * x2 + x2 * x2) / 3
        omega_x += area * (omega * (2 * x + x2) + omega2 * (x + 2 * x2)) / 6
        omega_omega += area * (omega * omega + omega * omega2 + omega2 * omega2) / 3
        x, y, omega = x2, y2, omega2
    return -omega_x / inertia, 2 * (omega_omega - omega_x**2 / inertia)


def open_modulus(s: SectionArray) -> Array:
    """St Venant's torque over the largest shear stress."""
    return s.j / np.maximum(s.tw, s.tf)


def closed_modulus(s: SectionArray) -> Array:
    """Bredt's, of a rectangle."""
    return 2 * (s.depth - s.tf) * (s.width - s.tw) * np.minimum(s.tw, s.tf)


def pipe_modulus(s: SectionArray) -> Array:
    return pi / 4 * closed_modulus(s)
