"""What a frame analysis assumed and left out, in sentences for the engineer."""

from collections.abc import Iterator

import numpy as np

from sizer.arrays import Array
from sizer.evaluate.frame.layout import FrameLayout
from sizer.evaluate.frame.properties import Properties
from sizer.evaluate.frame.second_order import Buckling
from sizer.evaluate.frame.stability import buckling_lengths, is_of_sway
from sizer.evaluate.members.checks import TRIVIAL_TORSION
from sizer.evaluate.structure.compiled import NIL
from sizer.evaluate.structure.response import Response
from sizer.messages import Message
from sizer.sections import SectionArray, traits


def _assumptions(layout: FrameLayout) -> Iterator[str]:
    """Those that no design changes."""
    structure, settings = layout.structure, layout.structure.problem.settings
    if layout.lifted and not settings.lift:
        yield Message(
            "End plates bend out of the plane, so the model was analysed in space, as with `lift = true`."
        )
    if layout.needs_direct:
        yield Message(
            "A first-order analysis cannot see sideways buckling or the bending of end plates, so the direct "
            'analysis method was used, as with `stability = "direct"`.'
        )
    elif layout.sways:
        yield Message(
            "Sway (P-Δ) adds more than {share:.0%} in this structure, and a first-order analysis leaves it "
            'out, so it was also analysed as with `stability = "{method}"`.',
            share=1 / structure.stability.first_order_limit,
            method=layout.method,
        )
    for member, axis in layout.idle_releases:
        yield Message(
            "The release of member {member} has no effect in the plane, where it bends about its {axis} axis.",
            member=member,
            axis=axis,
        )
    if layout.lifted:
        yield Message(
            "The model was lifted into space. It is held along z at its supports and braced nodes, free to "
            "twist there unless a support is fixed, and its joints are rigid out of the plane."
        )
    if layout.k_from_buckling and not settings.k_from_buckling:
        yield Message(
            "Buckling lengths were taken from the buckling analysis, as a lifted model and end plates need."
        )
    if layout.method == "direct" and (given := layout.bends & (structure.k != 1)).any():
        yield Message(
            "Direct analysis takes K = 1, so `k` of {members} counts only for twist and for buckling out of "
            "a plane model.",
            members=layout.names(given),
        )
    if any(case.moving for case in structure.cases):
        if layout.method != "first-order":
            yield Message(
                "Under vehicles, forces are the envelope of a first-order analysis and of second-order ones, "
                "whose stiffness has the vehicles where they soften the structure most."
            )
        if layout.tension_only.any():
            yield Message(
                "Under vehicles, forces are the envelope of every set of slack bars that a governing "
                "position gives, each over all positions. The members beside them may be overstated."
            )


def _omissions(layout: FrameLayout) -> Iterator[str]:
    """Those that no design changes."""
    structure = layout.structure
    if layout.plate.any():
        yield Message(
            "The gussets and bolts behind the end plates of {members}: gussets are taken as rigid, bolts as "
            "not slipping, and all members as lapped on the same face of a gusset.",
            members=layout.names(layout.plate > 0),
        )
    if (hung := layout.tension_only & (layout.spanned | layout.sag_limited)).any():
        yield Message(
            "The sag of the tension-only bars {members}: their loads go to their nodes.",
            members=layout.names(hung),
        )
    if (flat := layout.bends & structure.lies_flat & structure.real).any():
        yield Message(
            "Bending of {members} under their own weight, which acts across their flat part.",
            members=layout.names(flat),
        )
    if layout.beam.any():
        yield Message(
            "Webs and flanges of the beams {members} under concentrated forces, and the joints that carry "
            "their moments.",
            members=layout.names(layout.beam),
        )


def warnings(properties: Properties, response: Response, bucklings: list[Buckling]) -> Iterator[str]:
    layout, structure = properties.layout, properties.structure
    yield from _assumptions(layout)
    factor, clause = structure.stability.effective_length_limit
    for check in (each for each in response.checks if each.ratio >= 1):
        if is_of_sway(check):
            yield Message(
                "Under {combination} second-order sway is more than {times:.3g} times the first-order sway, "
                'which is outside the effective length method ({clause}). Set `stability = "direct"`.',
                combination=check.combination,
                times=factor / (factor - 1),
                clause=clause,
            )
        else:
            yield Message(
                "The structure buckles under {combination} at {factor:.3g} times the loads that it must "
                "bear: {mode}. It has no second-order equilibrium, so the forces shown for such a "
                "combination are of first order and understate the danger.",
                combination=check.combination,
                factor=1 / check.ratio,
                mode=check.position,
            )
    if layout.method != "effective-length" or layout.k_from_buckling:
        return
    found = buckling_lengths(properties, bucklings, only_participants=True)
    raised = np.zeros(len(layout.bends), dtype=bool)
    if response.buckling_lengths is not None:
        raised[:] = np.isfinite(response.buckling_lengths).any(axis=1)
    if names := layout.names(raised):
        yield Message(
            "The frame sways and {members} lack a sufficient `k`, so it is from the buckling modes.",
            members=names,
        )
    if names := layout.names((found[: len(raised)] > 1.1 * structure.buckling[:, :2]).any(axis=1) & ~raised):
        yield Message(
            "The buckling analysis gives {members} a longer buckling length than the one checked. Raise "
            'their `k`, or set `k_from_buckling = true` or `stability = "direct"`.',
            members=names,
        )


def not_checked(properties: Properties, response: Response, torque: Array) -> Iterator[str]:
    """`torque` is the largest in each piece."""
    layout, limit = properties.layout, properties.structure.stability.first_order_limit
    pushed = layout.beam & (response.axial_low < -NIL).any(axis=1)
    if layout.method == "first-order" and pushed.any():
        yield Message(
            "Second-order sway (P-Δ) of {members}. Its buckling factor is above {factor:g}, so it adds about "
            "{share:.0%} or less.",
            members=layout.names(pushed),
            factor=limit,
            share=1 / limit,
        )
    shares = _shares_of_yield(properties, torque)
    names = layout.names(~(shares <= TRIVIAL_TORSION))
    if not np.isfinite(shares).all():
        yield Message(
            "Torsion of {members} beside other forces, and warping: its shear stress is not known.",
            members=names,
        )
    elif names:
        yield Message(
            "Torsion of {members} beside other forces, and warping: its shear stress reaches {share:.0%} of "
            "that at yield.",
            members=names,
            share=shares.max(),
        )
    yield from _omissions(layout)


def _shares_of_yield(properties: Properties, torque: Array) -> Array:
    """[member]: of the shear stress from torsion. NaN where it is not known."""
    structure, shares = properties.structure, np.zeros(len(properties.structure.members))
    for piece in np.flatnonzero(torque > 1):
        member, s = properties.places.piece_member[piece], properties.section(properties.of_piece[piece])
        modulus_of, steel = traits(s.family).torsional_modulus, structure.group(member).material
        stress = torque[piece] / modulus_of(SectionArray([s]))[0] if modulus_of else np.nan
        shares[member] = np.maximum(shares[member], stress / (structure.code.shear_yield_share * steel.fy))
    return shares
