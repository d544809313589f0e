"""A moment end plate with two lines of bolts, flush or extended beyond both flanges.

The plate must not fold along its yield lines. Its bolts are checked in the better of two ways. A plate with
strength to spare does not pry, and the rows at the pulled flange share the moment. Any plate may be taken to
pry: a flush one as an elastic section whose rows hang from the web, an extended one as a tee on that flange.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, reduce
from typing import Any, NamedTuple

import numpy as np

from sizer.arrays import Mask, Numbers
from sizer.codes.bolts import shank_area
from sizer.codes.citation import said
from sizer.connections.end_plate.records import EndPlate, EndPlateDesign
from sizer.connections.end_plate.yield_lines import NO_PRYING, YieldLines
from sizer.connections.parts.bolts import rounded_up, through_grip
from sizer.connections.parts.detail import WELD, Bolting, Detail, axes, ladder
from sizer.connections.parts.prying import Prying
from sizer.connections.parts.records import JointForces
from sizer.connections.parts.rule import Rule, forces, moments, numbers, sizes, so_that
from sizer.model import Piece, Strength, Term

_MARGIN = 10.0  # of plate beyond a flange: room for its weld, and as far as its pressure is counted
_MANY_ROWS = 6  # from which the bolts act as an even strip, to within about 1%
_BEARING_SHARE = 0.75  # of the width
_CLOSE_ROW = 0.75  # of the first row's height, from which a second pulls as hard


class Pull(NamedTuple):
    """One way for the bolts to carry a load: the force in the worst, and the rules that it must keep."""

    tension: Numbers
    rules: tuple[Rule, ...]

    @property
    def ratio(self) -> Numbers:
        ratios = (rule.demand / np.maximum(rule.strength.value, 1e-9) for rule in self.rules)
        return reduce(np.maximum, ratios)


class EndPlateDetail(Detail):
    joint: EndPlate
    design: EndPlateDesign

    @staticmethod
    def space(joint: EndPlate, bolts: Bolting) -> EndPlateDesign:
        beam, clear = joint.section, bolts.clearance(WELD)
        closest, reach = max(beam.tw + 2 * clear, bolts.pitch), beam.h - 2 * (beam.tf + clear)
        width, thickness, rows, gauge, extension = axes(
            joint.widths or ladder(beam.b, beam.b + 100, 5, 20),
            joint.thicknesses,
            range(2, max(int(reach / bolts.pitch) + 1, 2) + 1),
            joint.gauges or ladder(closest, max(beam.b, closest + 40), 5, 20),
            [rounded_up(clear) * extended for extended in joint.extended],
        )
        pitch = np.maximum(np.floor(reach / (rows - 1) + 1e-9), 1.0)  # the outer rows lie by the flanges
        height = rounded_up(beam.h + 2 * np.where(extension > 0, extension + bolts.edge, _MARGIN))
        return EndPlateDesign(width, height, thickness, bolts.diameter, rows, pitch, gauge, extension)

    @property
    def extended(self) -> Numbers:
        return np.greater(self.design.extension, 0)

    @property
    def count(self) -> Numbers:
        return 2 * self.design.rows + 4 * self.extended

    @property
    def rise(self) -> Numbers:
        """Between the outer rows inside the flanges."""
        return (self.design.rows - 1) * self.design.pitch

    @property
    def to_flange(self) -> Numbers:
        return (self.section.h - self.rise) / 2 - self.section.tf

    @property
    def top(self) -> Numbers:
        design = self.design
        return (design.height - np.where(self.extended, self.section.h + 2 * design.extension, self.rise)) / 2

    @property
    def side(self) -> Numbers:
        return (self.design.width - self.design.gauge) / 2

    @property
    def across_flange(self) -> Numbers:
        """Between the rows on its two sides, in an extended plate."""
        return self.to_flange + self.section.tf + self.design.extension

    def _nearest_face(self) -> Numbers:
        inside = np.minimum(self.to_flange, (self.design.gauge - self.section.tw) / 2)
        return np.where(self.extended, np.minimum(inside, self.design.extension), inside)

    def fit(self) -> Iterator[Rule]:
        design, bolts, clear = self.design, self.bolts, self._nearest_face()
        yield bolts.allowed()
        yield so_that("plate-height", "the plate covers both flanges", self.section.h, design.height)
        yield so_that("nut-clearance", "the nuts clear the flanges and the web", bolts.nut, clear)
        # No pitch is too great, as the web holds the plate between the rows.
        yield next(bolts.spaced(said("pitch"), design.pitch, design.rows, design.thickness))
        yield bolts.apart(said("least-gauge"), design.gauge)
        yield bolts.apart(said("least-pitch-across-flange"), self.across_flange, self.extended)
        yield from bolts.edged(said("end-distance"), self.top, design.thickness)
        yield from bolts.edged(said("edge-distance"), self.side, design.thickness)

    def practice(self) -> Iterator[Rule]:
        needed = self.bolts.clearance(WELD)
        yield so_that("washer-clearance", "the washers clear the welds", needed, self._nearest_face())
        yield so_that("plate-width", "the plate covers the flanges", self.section.b, self.design.width)

    @cached_property
    def elastic(self) -> tuple[Numbers, Numbers]:
        """Of a flush plate: the top row's distance from the neutral axis, and the inertia."""
        design, beam, row = self.design, self.section, 2 * shank_area(self.bolts.bolt)
        rows, pitch = design.rows, design.pitch
        width = _BEARING_SHARE * np.minimum(design.width, beam.b + 2 * _MARGIN)
        top = (np.minimum(design.height, beam.h + 2 * _MARGIN) + self.rise) / 2  # above the pressed edge

        def pressed(area: Numbers, height: Numbers) -> Numbers:
            """The depth in contact that balances this area of bolts, centred at this height."""
            return (np.sqrt(area**2 + 2 * width * area * np.maximum(height, 0)) - area) / width

        # Rows below the axis only lower it, so the true depth is the greatest of those tried.
        tried = (np.minimum(count, rows) for count in range(1, _MANY_ROWS))
        few = reduce(np.maximum, (pressed(count * row, top - (count - 1) * pitch / 2) for count in tried))
        arms = (np.maximum(top - place * pitch - few, 0) * (place < rows) for place in range(_MANY_ROWS - 1))
        counted = row * sum(arm**2 for arm in arms)
        strip, end = row / pitch, top + pitch / 2
        many = end / (1 + np.sqrt(width / strip))
        many = np.where(end - many <= rows * pitch, many, pressed(rows * row, top - self.rise / 2))
        smeared = strip * ((end - many) ** 3 - np.maximum(end - many - rows * pitch, 0) ** 3) / 3
        depth = np.where(rows < _MANY_ROWS, few, many)
        return top - depth, np.where(rows < _MANY_ROWS, counted, smeared) + width * depth**3 / 3

    def _force_before_prying(self, load: JointForces) -> Numbers:
        """Compression is not counted on to relieve it."""
        (arm, inertia), beam, pull = self.elastic, self.section, max(load.axial, 0.0)
        flush = load.moment * arm / inertia * shank_area(self.bolts.bolt) + pull / self.count
        return np.where(self.extended, (load.moment / (beam.h - beam.tf) + pull / 2) / 4, flush)

    @property
    def grip(self) -> Numbers:
        return self.design.thickness + (self.joint.support_thickness or self.design.thickness)

    def _gripping(self, strength: Strength) -> Strength:
        return through_grip(strength, self.bolts.bolt, self.grip)

    def prying(self, load: JointForces) -> Prying:
        design, beam = self.design, self.section
        tension = self._gripping(self.rules.bolt_tension(self.bolts.bolt, load.shear / self.count))
        # About a flange the weaker side stands for both, with no help from the web.
        to_web = (design.gauge - beam.tw) / 2
        lever = np.where(self.extended, np.maximum(design.extension, self.to_flange), to_web)
        share = np.minimum(design.gauge / 2, 1.75 * lever) + np.minimum(self.side, 1.75 * lever)
        share = np.minimum(share, beam.b / 2 + _MARGIN)
        edge = np.where(self.extended, self.top, self.side)
        length = np.where(self.extended, share, design.pitch)
        return Prying(self.bolts, self.code.force_level, tension, lever, edge, length)

    def with_prying(self, load: JointForces) -> Pull:
        beam, (arm, inertia) = self.section, self.elastic
        tension, prying = self._force_before_prying(load), self.prying(load)
        terms = moments(M=load.moment) + forces(N=max(load.axial, 0.0))
        if np.all(self.extended):
            working, terms = "(M/ho + N/2)/4", terms + sizes(ho=beam.h - beam.tf)
        else:
            working = "M·y·Ab/I + N/nb"
            terms += (*sizes(y=arm), Term("I", inertia, "inertia"), *numbers(nb=self.count))
        web = self.rules.plate_yield(self.joint.steel, beam.tw * prying.length)
        on_web = np.where(self.extended, 0.0, 2 * tension)
        rules = (
            Rule(said("bolt-tension"), tension, prying.tension, working, terms),
            Rule(said("prying"), tension, prying.strength(self.design.thickness), "T", forces(T=tension)),
            Rule(said("web-tension"), on_web, web, "2·T", forces(T=tension)),
        )
        return Pull(tension, rules)

    @cached_property
    def _outer_rows(self) -> YieldLines:
        """The layouts that the guides cover: one row inside the flange, or two close ones."""
        design = self.design
        one = YieldLines(self.section, design, self.to_flange, 1)
        two = (design.rows >= 4) & (one.first - design.pitch >= _CLOSE_ROW * one.first)
        return replace(one, rows=np.where(two, 2.0, 1.0))

    def _bent(self, name: str, load: JointForces, lines: YieldLines, margin: float = 1.0) -> Rule:
        """Axial tension counts as the moment that pulls the flange as hard."""
        pull, arm = max(load.axial, 0.0), self.section.h - self.section.tf
        working = "M + N·ho/2" if margin == 1 else f"{margin}·(M + N·ho/2)"
        terms = moments(M=load.moment) + forces(N=pull) + sizes(ho=arm)
        strength = lines.strength(self.rules, self.joint.plate_steel)
        return Rule(name, margin * (load.moment + pull * arm / 2), strength, working, terms)

    def folding(self, load: JointForces) -> Rule:
        """With every row in the pulled half of the plate."""
        half = replace(self._outer_rows, rows=np.ceil(self.design.rows / 2))
        return self._bent(said("plate-bending"), load, half)

    def without_prying(self, load: JointForces) -> Pull:
        """Design Guide 39's thick plate. The bolts at a pressed flange take the shear first."""
        lines = self._outer_rows
        plate = self._bent(said("plate-bending-without-prying"), load, lines, NO_PRYING)
        heights, moment = lines.outer + lines.inner, plate.demand / NO_PRYING
        # The yield lines need the bolts within the flange's width.
        tension = np.where(self.design.gauge <= self.section.b, moment / (2 * heights), np.inf)
        shear = load.shear / self.count
        if moment <= 2 * load.moment:
            pulled = 2 * (lines.rows + self.extended)
            each = reduce(np.minimum, (strength.value for _, strength in self._in_shear))
            shear = np.clip((load.shear - (self.count - pulled) * each) / pulled, 0, shear)
        bolt = self._gripping(self.rules.bolt_tension(self.bolts.bolt, shear))
        working, terms = "(M + N·ho/2)/(2·Σh)", plate.terms + sizes(Σh=heights)
        return Pull(tension, (Rule(said("bolt-tension"), tension, bolt, working, terms), plate))

    def pull(self, load: JointForces) -> Pull:
        """The better way. The other's rules have no demand."""
        thick, thin = self.without_prying(load), self.with_prying(load)
        chosen = np.less(thick.ratio, thin.ratio)
        rules = (*_only(thick.rules, chosen), *_only(thin.rules, ~chosen))
        return Pull(np.where(chosen, thick.tension, thin.tension), rules)

    def thickness_for(self, load: JointForces) -> float:
        """The thinnest plate for this load. Infinite where the bolts fail on any."""

        def needed(rule: Rule) -> float:
            return float(self.design.thickness * np.sqrt(rule.check().ratio))

        bolt, plate = self.without_prying(load).rules
        thick = needed(plate) if bolt.check().ratio <= 1 else np.inf
        thin = self.prying(load).thickness_for(float(self._force_before_prying(load)))
        return max(needed(self.folding(load)), min(thick, thin))

    def strength(self, load: JointForces) -> Iterator[Rule]:
        design, beam, steel = self.design, self.section, self.joint.steel
        tension, rules = self.pull(load)
        yield from rules
        yield self.folding(load)
        yield from self.beam(load)
        axial = self.rules.plate_yield(steel, beam.area)
        yield Rule(said("member-axial"), abs(load.axial), axial, "|N|", forces(N=load.axial))
        # Each side of the tee is sheared by its two bolts.
        wide = np.minimum(design.width, beam.b + 2 * _MARGIN)
        pulled, plate = np.where(self.extended, 2 * tension, 0.0), self.joint.plate_steel
        net = self.rules.plate_shear_rupture(plate, (wide - 2 * self.bolts.net_hole) * design.thickness)
        for shear in (net, self.rules.plate_shear_yield(plate, wide * design.thickness)):
            yield Rule(said("extension-shear"), pulled, shear, "2·T", forces(T=tension))
        yield from self._shear(load)

    @cached_property
    def _in_shear(self) -> list[tuple[str, Strength]]:
        """The strengths of one bolt."""
        design, bolts = self.design, self.bolts
        pitch = np.minimum(design.pitch, np.where(self.extended, self.across_flange, np.inf))
        strengths: list[tuple[str, Strength]] = [
            (said("bolt-shear"), self._gripping(self.rules.bolt_shear(bolts.bolt, 1))),
            (said("bearing"), bolts.bearing(design.thickness, self.joint.plate_steel, self.top, pitch)),
        ]
        if support := self.joint.support_thickness:
            bearing = bolts.bearing(support, self.joint.steel, np.inf, pitch)
            strengths.append((said("support-bearing"), bearing))
        return strengths

    def _shear(self, load: JointForces) -> Iterator[Rule]:
        design, bolts, rules, steel = self.design, self.bolts, self.rules, self.joint.plate_steel
        each, terms = load.shear / self.count, forces(V=load.shear) + numbers(nb=self.count)
        yield from (Rule(name, each, strength, "V/nb", terms) for name, strength in self._in_shear)
        both, rows = 2 * design.thickness, self.count / 2
        gross = rules.plate_shear_yield(steel, both * design.height)
        yield Rule(said("plate-shear-yield"), load.shear, gross)
        net = rules.plate_shear_rupture(steel, both * (design.height - rows * bolts.net_hole))
        yield Rule(said("plate-shear-rupture"), load.shear, net)
        block = bolts.block(steel, both, (design.height - self.top, rows - 0.5), (self.side, 0.5))
        yield Rule(said("plate-block-shear"), load.shear, block)

    def slip(self, load: JointForces) -> Iterator[Rule]:
        """A moment presses as much as it lifts, so only axial tension takes from the clamping force."""
        yield self.slipping("slip", load.shear, self.count, max(load.axial, 0.0))

    def stocked(self) -> Iterator[tuple[Any, tuple[Any, ...]]]:
        design, joint = self.design, self.joint
        yield from ((design.width, joint.widths), (design.thickness, joint.thicknesses))
        yield from ((design.gauge, joint.gauges), (self.extended, joint.extended))

    def pieces(self) -> Iterator[Piece]:
        design = self.design
        yield self.plate(1, design.width, design.height, design.thickness)
        yield self.bolts.piece(self.count, self.grip)


def _only(rules: tuple[Rule, ...], where: Mask) -> Iterator[Rule]:
    return (rule._replace(demand=np.where(where, rule.demand, 0.0)) for rule in rules)
