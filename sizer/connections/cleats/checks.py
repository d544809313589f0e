"""Double web cleats, bolted to the beam and to its support.

The hinge may form at either set of bolts, so each carries the shear's whole moment about the other.
"""

from collections.abc import Iterator
from dataclasses import astuple
from functools import cached_property
from typing import Any

import numpy as np

from sizer.arrays import Numbers
from sizer.codes.citation import said
from sizer.connections.cleats.records import Angle, CleatDesign, Cleats
from sizer.connections.parts.bolts import rounded_up, through_grip
from sizer.connections.parts.detail import Bolting, Detail, axes, first, ladder
from sizer.connections.parts.prying import Prying
from sizer.connections.parts.records import JointForces, WebBolts
from sizer.connections.parts.rule import Rule, forces, numbers, sizes, so_that
from sizer.connections.parts.web import WebJoint
from sizer.messages import Message
from sizer.model import Piece


class CleatDetail(Detail):
    joint: Cleats
    design: CleatDesign

    @staticmethod
    def space(joint: Cleats, bolts: Bolting) -> CleatDesign:
        beam = joint.section
        wide = [each for each in joint.angles if min(each.web_leg, each.support_leg) >= 3 * bolts.diameter]
        angles = wide or joint.angles[-1:]
        number, lines, rows, pitch, end = axes(
            range(len(angles)),
            (1, 2),
            range(2, max(int(beam.h / bolts.pitch), 2) + 1),
            ladder(bolts.pitch, min(bolts.pitch + 60, 150), 5, 6),
            bolts.ends,
        )
        columns = zip(*map(astuple, angles), strict=True)
        angle = Angle(*(np.array(column)[number.astype(int)] for column in columns))
        gauge = rounded_up(angle.thickness + _clearance(bolts, angle))
        eccentricity = np.maximum(gauge, joint.gap + bolts.edge) + (lines - 1) * bolts.pitch / 2
        web = WebBolts(lines, rows, pitch, bolts.pitch, eccentricity)
        return CleatDesign(angle, (rows - 1) * pitch + 2 * end, bolts.diameter, web, rows, gauge)

    @cached_property
    def web(self) -> WebJoint:
        design, layout = self.design, self.design.web_bolts
        toe = design.angle.web_leg - layout.eccentricity - (layout.lines - 1) * layout.gauge / 2
        return WebJoint(
            self.bolts, layout, said("cleat"), design.length, design.angle.thickness, toe, self.joint.gap
        )

    @property
    def top(self) -> Numbers:
        """The end distance in the legs on the support."""
        return (self.design.length - (self.design.support_rows - 1) * self.design.web_bolts.pitch) / 2

    @property
    def toe(self) -> Numbers:
        return self.design.angle.support_leg - self.design.support_gauge

    def _nearest_leg(self) -> Numbers:
        return np.minimum(self.web.first_line, self.design.support_gauge) - self.design.angle.thickness

    def fit(self) -> Iterator[Rule]:
        bolts, thickness = self.bolts, self.design.angle.thickness
        yield bolts.allowed()
        yield so_that("cleat-length", "the cleats lie flat on the web", self.design.length, self.clear_web)
        yield so_that("nut-clearance", "the nuts clear the other leg", bolts.nut, self._nearest_leg())
        yield from self.web.fit()
        yield from bolts.edged(said("support-leg-end-distance"), self.top, thickness)
        yield from bolts.edged(said("support-leg-edge-distance"), self.toe, thickness)

    def practice(self) -> Iterator[Rule]:
        needed, clear = _clearance(self.bolts, self.design.angle), self._nearest_leg()
        yield so_that(
            "washer-clearance", "the bolts of the two legs clear the fillet and each other", needed, clear
        )
        yield so_that("least-cleat", "the cleats cover half the web", self.clear_web / 2, self.design.length)

    def strength(self, load: JointForces) -> Iterator[Rule]:
        yield from self.beam(load)
        yield from self.web.strength(load)
        yield from self._support_bolts(load)
        design, bolts, steel = self.design, self.bolts, self.joint.plate_steel
        thickness, rows = design.angle.thickness, design.support_rows
        net = self.rules.plate_shear_rupture(steel, 2 * thickness * (design.length - rows * bolts.net_hole))
        yield Rule(said("support-leg-shear-rupture"), load.shear, net)
        block = bolts.block(steel, 2 * thickness, (design.length - self.top, rows - 0.5), (self.toe, 0.5))
        yield Rule(said("support-leg-block-shear"), load.shear, block)
        strip = self.rules.plate_buckling(steel, design.length, thickness, self.web.first_line, True)
        yield Rule(said("cleat-buckling"), -load.axial / 2, strip, "−N/2", forces(N=load.axial))

    def _support_bolts(self, load: JointForces) -> Iterator[Rule]:
        """AISC Manual part 7: the bolts above their centre share the tension evenly."""
        design, bolts, layout = self.design, self.bolts, self.design.web_bolts
        count, thickness = 2 * design.support_rows, design.angle.thickness
        each, terms = load.shear / count, forces(V=load.shear) + numbers(nb=count)
        grip = thickness + (self.joint.support_thickness or 0.0)
        shear = through_grip(self.rules.bolt_shear(bolts.bolt, 1), bolts.bolt, grip)
        yield Rule(said("support-bolt-shear"), each, shear, "V/nb", terms)
        bearing = bolts.bearing(thickness, self.joint.plate_steel, self.top, layout.pitch)
        yield Rule(said("support-leg-bearing"), each, bearing, "V/nb", terms)
        if support := self.joint.support_thickness:
            bearing = bolts.bearing(support, self.joint.steel, np.inf, layout.pitch)
            yield Rule(said("support-bearing"), each, bearing, "V/nb", terms)
        above = 2 * np.floor(design.support_rows / 2)
        lever, pull = np.ceil(design.support_rows / 2) * layout.pitch, max(load.axial, 0.0)
        tension = load.shear * layout.eccentricity / (above * lever) + pull / count
        strength = through_grip(self.rules.bolt_tension(bolts.bolt, each / load.multiplier), bolts.bolt, grip)
        terms += forces(N=pull) + numbers(nt=above) + sizes(e=layout.eccentricity, dm=lever)
        yield Rule(said("support-bolt-tension"), tension, strength, "V·e/(nt·dm) + N/nb", terms)
        arm = design.support_gauge - thickness / 2
        length = np.minimum(layout.pitch, layout.pitch / 2 + self.top)
        prying = Prying(bolts, self.code.force_level, strength, arm, self.toe, length)
        yield Rule(said("prying"), tension, prying.strength(thickness), "T", forces(T=tension))

    def slip(self, load: JointForces) -> Iterator[Rule]:
        yield self.web.slip(load)
        pull = max(load.axial, 0.0) / load.multiplier
        yield self.slipping(said("support-slip"), load.shear, 2 * self.design.support_rows, pull)

    def stocked(self) -> Iterator[tuple[Any, tuple[Any, ...]]]:
        yield self.design.angle, self.joint.angles

    def pieces(self) -> Iterator[Piece]:
        design, angle = self.design, self.design.angle
        steel = self.joint.plate_steel
        name = Message("{angle}, {length:g} long", angle=str(first(angle.name)), length=first(design.length))
        length, girth = 2 * design.length, 2 * (angle.web_leg + angle.support_leg)
        mass, ends = steel.density * angle.area * length, 4 * angle.area
        yield Piece("angle", name, 2, mass, length, steel.name, surface=girth * length, cut=ends)
        yield self.bolts.piece(self.web.count, self.web.grip)
        grip = angle.thickness + (self.joint.support_thickness or angle.thickness)
        yield self.bolts.piece(2 * design.support_rows, grip)


def _clearance(bolts: Bolting, angle: Angle) -> Numbers:
    """A wrench must also pass the bolt at the same level in the other leg."""
    usual = bolts.clearance(angle.root)
    return np.maximum(usual, 2 * bolts.diameter) if bolts.joint.clearance is None else usual
