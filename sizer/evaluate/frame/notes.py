"""What a frame analysis assumed and left out, in sentences for the engineer."""

from collections.abc import Iterator

import numpy as np

from sizer.arrays import Array, Mask
from sizer.evaluate.frame.layout import FrameLayout
from sizer.evaluate.frame.properties import Properties
from sizer.evaluate.members.torsion import TRIVIAL_TORSION, torsional_modulus
from sizer.model import Check


def assumptions(layout: FrameLayout, from_buckling: bool) -> Iterator[str]:
    """Those that no design changes."""
    structure = layout.structure
    settings = structure.problem.settings
    yield from layout.warnings
    if layout.lifted:
        yield (
            "The model was lifted into space. It is held along z at its supports and braced nodes, free to "
            "twist there unless a support is fixed, and its joints are rigid out of the plane."
        )
    if from_buckling and not settings.k_from_buckling:
        yield "Buckling lengths were taken from the buckling analysis, as a lifted model and end plates need."
    if (
        layout.method == "direct"
        and (given := layout.bends & [member.k != 1 for member in structure.members]).any()
    ):
        yield (
            f"Direct analysis takes K = 1, so `k` of {layout.names(given)} counts only for twist and for "
            "buckling out of a plane model."
        )
    if any(load.moving for load in structure.problem.loads.values()):
        if layout.method != "first-order":
            yield (
                "Under vehicles, forces are the envelope of a first-order analysis and of second-order ones, "
                "whose stiffness has the vehicles where they soften the structure most."
            )
        if layout.tension_only.any():
            yield (
                "Under vehicles, forces are the envelope of every set of slack bars that a governing "
                "position gives, each over all positions. The members beside them may be overstated."
            )


def omissions(layout: FrameLayout) -> Iterator[str]:
    """Those that no design changes."""
    structure = layout.structure
    if layout.plate.any():
        yield (
            f"The gussets and bolts behind the end plates of {layout.names(layout.plate > 0)}: gussets are taken "
            "as rigid, bolts as not slipping, and all members as lapped on the same face of a gusset."
        )
    if (hung := layout.tension_only & (layout.spanned | layout.sag_limited)).any():
        yield f"The sag of the tension-only bars {layout.names(hung)}: their loads go to their nodes."
    flat = layout.bends & ~np.array([member.weight_in_plane for member in structure.members]) & structure.real
    if flat.any():
        yield f"Bending of {layout.names(flat)} under their own weight, which acts across their flat part."
    if layout.beam.any():
        yield (
            f"Webs and flanges of the beams {layout.names(layout.beam)} under concentrated forces, and the "
            "joints that carry their moments."
        )


def instability(check: Check) -> str:
    return (
        f"The structure buckles under {check.combination} at {1 / check.ratio:.3g} times the loads that it "
        f"must bear: {check.position}. It has no second-order equilibrium, so the forces shown for such a "
        "combination are of first order and understate the danger."
    )


def sway_left_out(names: str, below: float) -> str:
    return f"Second-order sway (P-Δ) of {names}. Its buckling factor is above {below:g}, so it adds about 5% or less."


def effective_lengths(layout: FrameLayout, raised: Mask, short: Mask) -> Iterator[str]:
    if raised.any():
        names = layout.names(raised)
        yield f"The frame sways and {names} lack a sufficient `k`, so it is from the buckling modes."
    if short.any():
        yield (
            f"The buckling analysis gives {layout.names(short)} a longer buckling length than the one "
            'checked. Raise their `k`, or set `k_from_buckling = true` or `stability = "direct"`.'
        )


def beyond_effective_length(name: str) -> str:
    return (
        f"Under {name} second-order sway is more than 1.5 times the first-order sway, which is outside the "
        'effective length method (AISC 360-16 7.2.1). Set `stability = "direct"`.'
    )


def torsion(properties: Properties, largest: Array) -> Iterator[str]:
    """`largest` is by piece."""
    places, structure = properties.places, properties.structure
    shares = np.zeros(len(structure.members))
    for piece in np.flatnonzero(largest > 1):
        member = places.piece_member[piece]
        steel = structure.groups[structure.group_of[member]].material
        stress = largest[piece] / torsional_modulus(properties.section(properties.of_piece[piece]))
        shares[member] = np.maximum(shares[member], stress / (0.6 * steel.fy))
    if (twisted := ~(shares <= TRIVIAL_TORSION)).any():
        size = f"reaches {shares.max():.0%} of that at yield" if np.isfinite(shares).all() else "is not known"
        names = properties.layout.names(twisted)
        yield f"Torsion of {names} beside other forces, and warping: its shear stress {size}."
