"""Base plates in a report, and what their verdict relies on."""

from collections.abc import Iterator
from math import inf, sqrt

import numpy as np

from sizer.codes.citation import said
from sizer.connections.base_plate.anchorage import FOOT, FOOT_THICKNESS
from sizer.connections.base_plate.checks import GROUT, BasePlateDetail, slides
from sizer.connections.parts.kind import LoneKind, Schedule, usual_omissions
from sizer.connections.parts.shapes import BOTH, about, axis, bolts_at, box, cut, drilled, spaced
from sizer.connections.report import View, figures_of
from sizer.messages import Message
from sizer.model import Term
from sizer.model.prices import Pattern

# By an anchor's diameter, the wide hole that lets it be cast a little astray. AISC Design Guide 1, Table 2.3, recalled.
_WIDE_HOLES = {19: 33, 22: 40, 25: 46, 32: 52, 38: 59, 44: 70, 51: 83, 64: 95}


class BasePlateKind(LoneKind[BasePlateDetail]):
    detail, word = BasePlateDetail, Message("base-plate")

    def schedule(self, plate: BasePlateDetail) -> Schedule:
        design, footprints = plate.design, [(load, plate.footprint(load)) for load in plate.loads()]
        ratio = max(rule.check().ratio for each in footprints for rule in plate.bending(*each))
        figures = figures_of(design) | {
            said("anchor_tension"): Term("T", max(float(each.pulled) for _, each in footprints), "force"),
            said("required_thickness"): design.thickness * sqrt(ratio),
            said("required_reinforcement"): Term("As", _needed_reinforcement(plate)[1], "area"),
        }
        text = Message(
            "PL {width:g}x{length:g}x{thickness:g}, 2 x {anchors} anchors {bolt}, embedded {embedment:g}",
            bolt=plate.bolts.name,
            **vars(design),
        )
        return Schedule(text, design.thickness, figures)

    def views(self, plate: BasePlateDetail) -> tuple[View, ...]:
        design, column, pedestal = plate.design, plate.section, plate.joint.pedestal
        rows, foot = [side * design.offset for side in BOTH], -GROUT - design.embedment
        plan = (
            box("concrete", about(pedestal.length), about(pedestal.width)),
            box("plate", about(design.length), about(design.width)),
            *cut(column, turned=True),
            *bolts_at(plate, rows, spaced(design.anchors, design.spacing)),
        )
        head = FOOT_THICKNESS * design.diameter
        side = [
            box("concrete", about(pedestal.length), (max(foot - 150, -GROUT - pedestal.depth), -GROUT)),
            box("concrete", about(design.length), (-GROUT, 0)),
            box("plate", about(design.length), (0, design.thickness)),
            box("member", about(column.depth), (design.thickness, design.thickness + column.depth / 2)),
        ]
        for x in rows:
            side.append(box("plate", about(FOOT * design.diameter, x), (foot - head, foot)))
            side.append(axis((x, foot - head - design.diameter), (x, design.thickness + 2 * design.diameter)))
        return View(Message("Plan"), plan), View(Message("Elevation"), tuple(side))

    def patterns(self, plate: BasePlateDetail) -> Iterator[Pattern]:
        design, diameter = plate.design, plate.design.diameter
        anchors = bolts_at(plate, spaced(2, 2 * design.offset), spaced(design.anchors, design.spacing))
        play = np.interp(diameter, list(_WIDE_HOLES), [hole - size for size, hole in _WIDE_HOLES.items()])
        yield drilled(
            box("plate", about(design.length), about(design.width)), anchors, round(diameter + play)
        )
        foot = about(FOOT * diameter)
        yield drilled(box("plate", foot, foot), bolts_at(plate, [0.0], [0.0]), plate.bolts.hole)

    def omissions(self, plate: BasePlateDetail, repeated: bool) -> Iterator[Message]:
        yield Message("the column and its welds, the grout, and the pedestal itself.")
        if any(map(slides, plate.joint.forces)):
            yield Message(
                "breakout and pry-out of the concrete in shear, and the plate washers' welds and weight."
            )
        yield from usual_omissions(plate, repeated)

    def conditions(self, name: str, plate: BasePlateDetail) -> Iterator[Message]:
        joint, (tension, area) = plate.joint, _needed_reinforcement(plate)
        fy = self.shown(joint.reinforcement_fy, "stress")
        if tension and joint.reinforcement:
            yield Message(
                "Condition for {joint}: the concrete alone breaks out under {tension}. "
                "The verdict holds only with {area} of anchor reinforcement (fy {fy}) at each row of anchors, "
                "within half the embedment of them, and developed above and below the breakout cone.",
                joint=name,
                tension=self.shown(tension, "force"),
                area=self.shown(area if joint.reinforcement == inf else joint.reinforcement, "area"),
                fy=fy,
            )
        if shear := max((load.shear for load in joint.forces if slides(load)), default=0.0):
            yield Message(
                "Condition for {joint}: friction does not hold the shear of {shear}. The concrete must take it "
                "from the anchors, as by {area} of ties (fy {fy}) around their tops, or from a shear lug.",
                joint=name,
                shear=self.shown(shear, "force"),
                area=self.shown(plate.anchorage.steel_for(shear), "area"),
                fy=fy,
            )
            yield Message(
                "Condition for {joint}: each anchor needs a plate washer {thickness} thick, "
                "welded to the base plate, so that all share the shear.",
                joint=name,
                thickness=self.shown(plate.washer, "section"),
            )

    def warnings(self, name: str, plate: BasePlateDetail) -> Iterator[Message]:
        yield from super().warnings(name, plate)
        if (area := _needed_reinforcement(plate)[1]) and not plate.joint.reinforcement:
            yield Message(
                "{joint}: the concrete breaks out. Give `anchor_reinforcement`, as an area "
                '({area} is needed) or as "design".',
                joint=name,
                area=self.shown(area, "area"),
            )


def _needed_reinforcement(plate: BasePlateDetail) -> tuple[float, float]:
    """The largest row tension that the concrete cone cannot hold, and the area of steel that can."""
    tension = 0.0
    for load in plate.loads():
        *_, pulled, other = plate.footprint(load)
        if any(cone.demand > cone.strength.value for cone in plate.anchorage.cones(pulled, other)):
            tension = max(tension, float(pulled))
    return tension, plate.anchorage.steel_for(tension)
