"""A joint's design in one line of millimetres, and its figures for the result."""

from functools import singledispatch
from math import sqrt
from typing import Any, NamedTuple

from sizer.arrays import Numbers
from sizer.connections.lone import BasePlateDetail, CleatDetail, Detail, EndPlateDetail, SpliceDetail
from sizer.model import Term
from sizer.model.lone_joints import WebBolts


class Schedule(NamedTuple):
    description: str
    thickness: float
    figures: dict[str, Any]


def figures_of(record: Any) -> dict[str, Any]:
    """The plain numbers of a design or a part of one."""
    return {key: value for key, value in vars(record).items() if isinstance(value, int | float)}


def needed_reinforcement(plate: BasePlateDetail) -> tuple[float, float]:
    """The largest row tension that the concrete cone cannot hold, and the area of steel that can."""
    tension = 0.0
    for load in plate.loads():
        *_, pulled, other = plate.footprint(load)
        if any(cone.demand > cone.strength.value for cone in plate.anchorage.cones(pulled, other)):
            tension = max(tension, float(pulled))
    return tension, plate.anchorage.steel_for(tension)


@singledispatch
def schedule(detail: Detail) -> Schedule:
    raise TypeError(type(detail))


@schedule.register
def _(plate: BasePlateDetail) -> Schedule:
    design, footprints = plate.design, [(load, plate.footprint(load)) for load in plate.loads()]
    ratio = max(rule.check().ratio for each in footprints for rule in plate.bending(*each))
    figures = figures_of(design) | {
        "anchor_tension": Term("T", max(float(each.pulled) for _, each in footprints), "force"),
        "required_thickness": design.thickness * sqrt(ratio),
        "required_reinforcement": Term("As", needed_reinforcement(plate)[1], "area"),
    }
    text = (
        f"PL {design.width:g}x{design.length:g}x{design.thickness:g}, "
        f"2 x {design.anchors} anchors {_bolt(plate)}, embedded {design.embedment:g}"
    )
    return _schedule("base-plate", text, design.thickness, figures)


@schedule.register
def _(splice: SpliceDetail) -> Schedule:
    flange, web, layout = splice.design.flange, splice.design.web, splice.design.web_bolts
    figures = {"diameter": splice.design.diameter, **_named("flange", flange), **_named("web", web)}
    figures |= _named("web", layout) | {
        "flange_length": splice.flange_length,
        "web_length": splice.web_length,
    }
    text = (
        f"flanges 2 PL {flange.width:g}x{splice.flange_length:g}x{flange.thickness:g}, "
        f"{flange.lines} x {flange.rows} bolts a side; web 2 PL {web.height:g}x{splice.web_length:g}x"
        f"{web.thickness:g}, {_grid(layout)} bolts a side; {_bolt(splice)}"
    )
    return _schedule("splice", text, flange.thickness, figures)


@schedule.register
def _(plate: EndPlateDetail) -> Schedule:
    design, loads = plate.design, plate.loads()
    figures = figures_of(design) | {
        "bolt_tension": Term("T", max(float(plate.pull(load).tension) for load in loads), "force"),
        "required_thickness": max(map(plate.thickness_for, loads)),
    }
    text = (
        f"{'extended' if plate.extended else 'flush'} PL {design.width:g}x{design.height:g}x"
        f"{design.thickness:g}, 2 x {plate.count // 2} {_bolt(plate)}, gauge {design.gauge:g}"
    )
    return _schedule("end-plate", text, design.thickness, figures)


@schedule.register
def _(cleats: CleatDetail) -> Schedule:
    design, angle = cleats.design, cleats.design.angle
    figures = {
        "angle": angle.name,
        "web_leg": angle.web_leg,
        **figures_of(design),
        **figures_of(design.web_bolts),
    }
    text = (
        f"2 {angle.name}, {design.length:g} long; {_grid(design.web_bolts)} bolts in the web, "
        f"2 x {design.support_rows} to the support; {_bolt(cleats)}"
    )
    return _schedule("cleats", text, angle.thickness, figures)


def _schedule(kind: str, text: str, thickness: Numbers, figures: dict[str, Any]) -> Schedule:
    figures.pop("thickness", None)  # the result has it as `plate_thickness`
    return Schedule(text, float(thickness), {"kind": kind, **figures})


def _named(prefix: str, record: Any) -> dict[str, Any]:
    return {f"{prefix}_{key}": value for key, value in figures_of(record).items()}


def _bolt(detail: Detail) -> str:
    return f"M{detail.design.diameter:g} {detail.joint.grade}" + ", slip-critical" * bool(
        detail.joint.surface
    )


def _grid(layout: WebBolts) -> str:
    return f"{layout.lines} x {layout.rows}"
