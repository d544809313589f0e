"""End plates in a report."""

from collections.abc import Iterator

from sizer.arrays import Numbers
from sizer.codes.citation import said
from sizer.connections.end_plate.checks import EndPlateDetail
from sizer.connections.parts.kind import LoneKind, Schedule, usual_omissions
from sizer.connections.parts.shapes import BOTH, about, axis, bolts_at, box, cut, drilled, side_of, spaced
from sizer.connections.report import View, figures_of
from sizer.messages import Message
from sizer.model import Term
from sizer.model.prices import Pattern


class EndPlateKind(LoneKind[EndPlateDetail]):
    detail, word = EndPlateDetail, Message("end-plate")

    def schedule(self, plate: EndPlateDetail) -> Schedule:
        design, loads = plate.design, plate.loads()
        figures = figures_of(design) | {
            said("bolt_tension"): Term("T", max(float(plate.pull(load).tension) for load in loads), "force"),
            said("required_thickness"): max(map(plate.thickness_for, loads)),
        }
        size = f"{design.width:g}x{design.height:g}x{design.thickness:g}"
        named = {"size": size, "rows": plate.count // 2, "bolt": plate.bolts.name, "gauge": design.gauge}
        if plate.extended:
            text = Message("extended PL {size}, 2 x {rows} {bolt}, gauge {gauge:g}", **named)
        else:
            text = Message("flush PL {size}, 2 x {rows} {bolt}, gauge {gauge:g}", **named)
        return Schedule(text, design.thickness, figures)

    def views(self, plate: EndPlateDetail) -> tuple[View, ...]:
        design, beam, rows = plate.design, plate.section, _rows(plate)
        face = (
            box("plate", about(design.width), about(design.height)),
            *cut(beam),
            *bolts_at(plate, spaced(2, design.gauge), rows),
        )
        side = (
            *side_of(beam, (design.thickness, beam.h / 2)),
            box("plate", (0, design.thickness), about(design.height)),
            *(axis((-30, y), (design.thickness + 25, y)) for y in rows),
        )
        return View(Message("End view"), face), View(Message("Elevation"), side)

    def patterns(self, plate: EndPlateDetail) -> Iterator[Pattern]:
        design = plate.design
        bolts = bolts_at(plate, spaced(2, design.gauge), _rows(plate))
        yield drilled(box("plate", about(design.width), about(design.height)), bolts, plate.bolts.hole)

    def omissions(self, plate: EndPlateDetail, repeated: bool) -> Iterator[Message]:
        yield Message(
            "the welds, which must develop the flanges and the web; bending, prying and web checks of the "
            "support; and the joint's stiffness."
        )
        unknown = not plate.joint.support_thickness
        yield from usual_omissions(plate, repeated, slips=plate.sheared, on_support=unknown)


def _rows(plate: EndPlateDetail) -> list[Numbers]:
    design = plate.design
    beyond = [sign * (plate.section.h / 2 + design.extension) for sign in BOTH if design.extension]
    return spaced(design.rows, design.pitch) + beyond
