"""Cleats in a report, and what they add to the price of a beam."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil, copysign, inf, log

import numpy as np

from sizer.codes.citation import said
from sizer.connections.cleats.checks import CleatDetail
from sizer.connections.kind import Built, Offers, Site
from sizer.connections.parts.kind import LoneKind, Schedule, usual_omissions
from sizer.connections.parts.shapes import (
    BOTH,
    about,
    axis,
    bolts_at,
    box,
    cut,
    drilled,
    side_of,
    spaced,
    web_bolts,
)
from sizer.connections.report import View, figures_of
from sizer.messages import Message
from sizer.model.prices import Pattern

_PRICED = 8  # of a group's lightest choices that can be given cleats
_FORCE_STEP = 1.03


class CleatKind(LoneKind[CleatDetail]):
    detail, word = CleatDetail, Message("cleats")

    def schedule(self, cleats: CleatDetail) -> Schedule:
        design, angle, bolts = cleats.design, cleats.design.angle, cleats.design.web_bolts
        figures = {said("angle"): angle.name, said("web_leg"): angle.web_leg}
        text = Message(
            "2 {angle}, {length:g} long; {web_bolts} bolts in the web, 2 x {rows} to the support; {bolt}",
            angle=angle.name,
            length=design.length,
            web_bolts=f"{bolts.lines} x {bolts.rows}",
            rows=design.support_rows,
            bolt=cleats.bolts.name,
        )
        return Schedule(text, angle.thickness, figures | figures_of(design) | figures_of(bolts))

    def views(self, cleats: CleatDetail) -> tuple[View, ...]:
        design, beam, angle = cleats.design, cleats.section, cleats.design.angle
        length, web, thickness = about(design.length), beam.tw / 2, angle.thickness
        rows = spaced(design.support_rows, design.web_bolts.pitch)
        side = (
            box("member", (-(cleats.joint.support_thickness or thickness), 0), about(beam.h + 60)),
            *side_of(beam, (cleats.joint.gap, angle.web_leg + 120)),
            box("plate", (0, angle.web_leg), length),
            box("plate", (0, thickness), length),
            *web_bolts(cleats, cleats.web, 1),
            *(axis((-30, y), (thickness + 20, y)) for y in rows),
        )
        legs = [(sign * web, sign * (web + leg)) for sign in BOTH for leg in (angle.support_leg, thickness)]
        face = (
            *(box("plate", leg, length) for leg in legs),
            *cut(beam),
            *bolts_at(cleats, spaced(2, 2 * (web + design.support_gauge)), rows),
        )
        return View(Message("Elevation"), side), View(Message("End view"), face)

    def patterns(self, cleats: CleatDetail) -> Iterator[Pattern]:
        """One angle opened flat: its heel runs along x, with the leg on the beam's web above it."""
        design, angle, web = cleats.design, cleats.design.angle, cleats.design.web_bolts
        middle, gauges = design.length / 2, [web.eccentricity + y for y in spaced(web.lines, web.gauge)]
        on_web = bolts_at(cleats, [middle + x for x in spaced(web.rows, web.pitch)], gauges)
        rows = [middle + x for x in spaced(design.support_rows, web.pitch)]
        flat = box("plate", (0.0, design.length), (-angle.support_leg, angle.web_leg))
        yield drilled(flat, (*on_web, *bolts_at(cleats, rows, [-design.support_gauge])), cleats.bolts.hole)

    def omissions(self, cleats: CleatDetail, repeated: bool) -> Iterator[Message]:
        yield Message("the support itself, copes in the beam, and the beam's end rotation.")
        unknown = not cleats.joint.support_thickness
        yield from usual_omissions(cleats, repeated, slips=True, on_support=unknown)
        if cleats.joint.members:
            yield Message("the cleats' own weight as a load on the structure.")

    def warnings(self, name: str, cleats: CleatDetail) -> Iterator[Message]:
        yield from super().warnings(name, cleats)
        if cleats.joint.members and not cleats.sheared:
            yield Message("{joint}: no strength combination puts any shear on its members.", joint=name)

    def estimate(
        self, name: str, site: Site, present: Built[CleatDetail] | None, offers: Offers
    ) -> Iterator[tuple[int, int, float]]:
        """Only the lightest choices are priced, and the others cost as much as the dearest of those."""
        joint = self.loaded(name, site)
        forces = tuple(
            replace(load, axial=_stepped(load.axial), shear=_stepped(load.shear)) for load in joint.forces
        )
        group, prices = self.setting.group[joint.members[0]], list[float]()
        for choice in np.flatnonzero(offers.wanted[group]).tolist():
            if len(prices) == _PRICED:
                yield group, choice, max(prices)
                continue
            found = self.search(replace(joint, section=offers.choices[group][choice].section, forces=forces))
            prices += [found.price] * found.passes
            yield group, choice, found.price if found.passes else inf


def _stepped(force: float) -> float:
    """Up to the next of a few levels, so that prices are found again while the forces hardly change."""
    return copysign(_FORCE_STEP ** ceil(log(abs(force), _FORCE_STEP)), force) if force else 0.0
