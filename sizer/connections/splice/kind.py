"""Splices in a report."""

from collections.abc import Iterator

from sizer.arrays import Numbers
from sizer.codes.citation import said
from sizer.connections.parts.kind import LoneKind, Schedule, usual_omissions
from sizer.connections.parts.shapes import BOTH, about, axis, bolts_at, box, drilled, side_of, web_bolts
from sizer.connections.report import View, figures_of
from sizer.connections.splice.checks import SpliceDetail
from sizer.messages import Message
from sizer.model.prices import Pattern


class SpliceKind(LoneKind[SpliceDetail]):
    detail, word = SpliceDetail, Message("splice")

    def schedule(self, splice: SpliceDetail) -> Schedule:
        flange, web, layout = splice.design.flange, splice.design.web, splice.design.web_bolts
        figures = {said("diameter"): splice.design.diameter, **figures_of(flange, said("flange"))}
        figures |= figures_of(web, said("web")) | figures_of(layout, said("web"))
        figures |= {said("flange_length"): splice.flange_length, said("web_length"): splice.web_length}
        text = Message(
            "flanges 2 PL {flange}, {flange_bolts} bolts a side; web 2 PL {web}, {web_bolts} bolts a side; {bolt}",
            flange=f"{flange.width:g}x{splice.flange_length:g}x{flange.thickness:g}",
            flange_bolts=f"{flange.lines} x {flange.rows}",
            web=f"{web.height:g}x{splice.web_length:g}x{web.thickness:g}",
            web_bolts=f"{layout.lines} x {layout.rows}",
            bolt=splice.bolts.name,
        )
        return Schedule(text, flange.thickness, figures)

    def views(self, splice: SpliceDetail) -> tuple[View, ...]:
        flange, beam, gap = splice.design.flange, splice.section, splice.joint.gap / 2
        reach = max(splice.flange_length, splice.web_length) / 2 + 60
        rows, lines = _flange_bolts(splice)
        side, plan = [], []
        for sign in BOTH:
            side += side_of(beam, (sign * gap, sign * reach))
            plan.append(box("member", (sign * gap, sign * reach), about(beam.b)))
            plan.append(box("member", (sign * gap, sign * reach), about(beam.tw)))
        side.append(box("plate", about(splice.web_length), about(splice.web.height)))
        for sign in BOTH:
            face = sign * beam.h / 2
            side.append(box("plate", about(splice.flange_length), (face, face + sign * flange.thickness)))
            side += web_bolts(splice, splice.web, sign)
            inner, outer = face - sign * (beam.tf + 15), face + sign * (flange.thickness + 15)
            side += [axis((x, inner), (x, outer)) for x in rows]
        plan.append(box("plate", about(splice.flange_length), about(flange.width)))
        plan += bolts_at(splice, rows, lines)
        return View(Message("Elevation"), tuple(side)), View(Message("Plan"), tuple(plan))

    def patterns(self, splice: SpliceDetail) -> Iterator[Pattern]:
        flange = box("plate", about(splice.flange_length), about(splice.design.flange.width))
        yield drilled(flange, bolts_at(splice, *_flange_bolts(splice)), splice.bolts.hole)
        bolts = (bolt for sign in BOTH for bolt in web_bolts(splice, splice.web, sign))
        yield drilled(
            box("plate", about(splice.web_length), about(splice.web.height)), bolts, splice.bolts.hole
        )

    def omissions(self, splice: SpliceDetail, repeated: bool) -> Iterator[Message]:
        if any(load.moment or load.axial < 0 for load in splice.joint.forces):
            yield Message("buckling of the member.")
        if any(load.moment and load.axial for load in splice.joint.forces):
            yield Message("the member's flexure together with its axial force.")
        yield from usual_omissions(splice, repeated, slips=True, least=False)


def _flange_bolts(splice: SpliceDetail) -> tuple[list[Numbers], list[Numbers]]:
    """Their rows from the splice's middle, and their lines from the web's."""
    flange, first = splice.design.flange, splice.joint.gap / 2 + splice.design.flange.end_distance
    rows = [sign * (first + row * flange.pitch) for sign in BOTH for row in range(int(flange.rows))]
    return rows, sorted({sign * gauge / 2 for sign in BOTH for gauge in (flange.gauge, splice.outer_gauge)})
