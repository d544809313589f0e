"""What a joint on its own relies on, and what was not checked there."""

from collections.abc import Iterator
from math import inf

from sizer.connections.base_plate.checks import slides
from sizer.connections.lone import BasePlateDetail, CleatDetail, Detail, EndPlateDetail, SpliceDetail
from sizer.evaluate.lone.schedule import needed_reinforcement
from sizer.model import PASS_LIMIT
from sizer.model.lone_joints import is_linked
from sizer.units import Quantity, Units


def shown(value: float, quantity: Quantity, units: Units) -> str:
    return f"{float(f'{value / units.factor(quantity):.4g}'):g} {units.label(quantity)}".strip()


def conditions(name: str, plate: Detail, units: Units) -> Iterator[str]:
    if not isinstance(plate, BasePlateDetail):
        return
    joint, (tension, area) = plate.joint, needed_reinforcement(plate)
    bars = f"fy {shown(joint.reinforcement_fy, 'stress', units)}"
    if tension and joint.reinforcement:
        steel = shown(area if joint.reinforcement == inf else joint.reinforcement, "area", units)
        yield (
            f"Condition for {name}: the concrete alone breaks out under {shown(tension, 'force', units)}. "
            f"The verdict holds only with {steel} of anchor reinforcement ({bars}) at each row of anchors, "
            "within half the embedment of them, and developed above and below the breakout cone."
        )
    if shear := max((load.shear for load in joint.forces if slides(load)), default=0.0):
        ties = shown(plate.anchorage.steel_for(shear), "area", units)
        yield (
            f"Condition for {name}: friction does not hold the shear of {shown(shear, 'force', units)}. "
            f"The concrete must take it from the anchors, as by {ties} of ties ({bars}) around their tops, "
            "or from a shear lug."
        )
        yield (
            f"Condition for {name}: each anchor needs a plate washer {shown(plate.washer, 'section', units)} "
            "thick, welded to the base plate, so that all share the shear."
        )


def warnings(name: str, detail: Detail, units: Units) -> Iterator[str]:
    for check in (rule.check() for rule in detail.practice()):
        if check.ratio > PASS_LIMIT:
            needed, present = (shown(each, "section", units) for each in (check.demand, check.capacity))
            yield (
                f"{name} is hard to build as given ({check.name}): {needed} is wanted so that "
                f"{check.clause}, and it has {present}."
            )
    joint = detail.joint
    area = needed_reinforcement(detail)[1] if isinstance(detail, BasePlateDetail) else 0.0
    if area and not joint.reinforcement:
        yield (
            f"{name}: the concrete breaks out. Give `anchor_reinforcement`, as an area "
            f'({shown(area, "area", units)} is needed) or as "design".'
        )
    if is_linked(joint) and not any(load.shear for load in joint.forces):
        yield f"{name}: no strength combination puts any shear on its members."


def not_checked(detail: Detail, repeated: bool) -> Iterator[str]:
    """`repeated`: the problem has vehicles or a fatigue combination."""
    joint = detail.joint
    sheared = any(load.shear for load in joint.forces)
    yield from _of_its_kind(detail)
    yield "moment or shear about the weak axis."
    if repeated:
        yield "fatigue."
    if (
        not isinstance(detail, BasePlateDetail)
        and not joint.surface
        and (sheared or not isinstance(detail, EndPlateDetail))
    ):
        yield "slip, as the bolts are taken to bear. `slip_critical = true` checks it."
    if isinstance(detail, EndPlateDetail | CleatDetail) and sheared and not joint.support_thickness:
        yield "bearing on the support, as `support_thickness` is not given."
    if not isinstance(detail, SpliceDetail) and detail.rules.design_force(0.0, 1.0, False):
        yield "the least strength that the code asks of a joint, whatever its load."
    if is_linked(joint):
        yield "the cleats' own weight as a load on the structure."


def _of_its_kind(detail: Detail) -> Iterator[str]:
    loads = detail.joint.forces
    if isinstance(detail, BasePlateDetail):
        yield "the column and its welds, the grout, and the pedestal itself."
        if any(map(slides, loads)):
            yield "breakout and pry-out of the concrete in shear, and the plate washers' welds and weight."
    elif isinstance(detail, SpliceDetail):
        if any(load.moment or load.axial < 0 for load in loads):
            yield "buckling of the member."
        if any(load.moment and load.axial for load in loads):
            yield "the member's flexure together with its axial force."
    elif isinstance(detail, EndPlateDetail):
        yield (
            "the welds, which must develop the flanges and the web; bending, prying and web checks of the "
            "support; and the joint's stiffness."
        )
    else:
        yield "the support itself, copes in the beam, and the beam's end rotation."
