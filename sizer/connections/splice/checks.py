"""A bolted splice of an I-section: an outer plate on each flange, and a plate on each face of the web.

The web takes all the shear, the moment by its share of the inertia and the axial force by its share of
the area. The ends of the members do not bear on each other.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from sizer.arrays import Numbers
from sizer.codes.citation import said
from sizer.connections.parts.bolts import rounded_up, through_grip, times
from sizer.connections.parts.detail import Bolting, Detail, axes, ladder
from sizer.connections.parts.records import JointForces, WebBolts
from sizer.connections.parts.rule import Rule, Terms, forces, moments, numbers, sizes, so_that
from sizer.connections.parts.web import WebJoint
from sizer.connections.splice.records import FlangePlate, Splice, SpliceDesign, WebPlates
from sizer.messages import Message
from sizer.model import Material, Piece, Strength

_MOST_ROWS = 16


class SpliceDetail(Detail):
    joint: Splice
    design: SpliceDesign

    @staticmethod
    def space(joint: Splice, bolts: Bolting) -> SpliceDesign:
        beam = joint.section
        closest = max(beam.tw + 2 * bolts.clearance(beam.root), bolts.pitch)
        lines, rows, gauge, width, thickness, end, web_lines, web_rows, pitch, web_thickness, web_end = axes(
            (2, 4),
            range(2, _MOST_ROWS + 1),
            ladder(closest, beam.b - 2 * bolts.least.least_edge, 5, 8),
            ladder(beam.b / 2, beam.b + 20, 10, 24),
            joint.thicknesses,
            bolts.ends,
            (1, 2, 3, 4),
            range(2, max(int(beam.h / bolts.pitch), 2) + 1),
            ladder(bolts.pitch, min(beam.h / 2, 200), 5, 24),
            joint.thicknesses,
            bolts.ends,
        )
        eccentricity = joint.gap / 2 + web_end + (web_lines - 1) * bolts.pitch / 2
        return SpliceDesign(
            bolts.diameter,
            FlangePlate(width, thickness, lines, rows, bolts.pitch, gauge, end),
            WebPlates(rounded_up((web_rows - 1) * pitch + 2 * bolts.edge), web_thickness, web_end),
            WebBolts(web_lines, web_rows, pitch, bolts.pitch, eccentricity),
        )

    @cached_property
    def web(self) -> WebJoint:
        plates = self.design.web
        sizes = plates.height, plates.thickness, plates.end_distance, self.joint.gap / 2
        return WebJoint(self.bolts, self.design.web_bolts, said("web-plate"), *sizes)

    @property
    def outer_gauge(self) -> Numbers:
        flange = self.design.flange
        return flange.gauge + (flange.lines - 2) * flange.pitch

    @property
    def flange_length(self) -> Numbers:
        flange = self.design.flange
        return self.joint.gap + 2 * (2 * flange.end_distance + (flange.rows - 1) * flange.pitch)

    @property
    def web_length(self) -> Numbers:
        return 2 * (self.web.first_line + self.web.spread + self.web.toe)

    def fit(self) -> Iterator[Rule]:
        flange, beam, bolts = self.design.flange, self.section, self.bolts
        yield bolts.allowed()
        thinnest = np.minimum(flange.thickness, beam.tf)
        yield from bolts.spaced(said("flange-pitch"), flange.pitch, flange.rows * flange.lines / 2, thinnest)
        yield bolts.apart(said("least-flange-gauge"), flange.gauge)
        yield so_that("nut-clearance", "the nut clears the web", bolts.nut, (flange.gauge - beam.tw) / 2)
        yield from bolts.edged(said("flange-end-distance"), flange.end_distance, flange.thickness)
        yield from bolts.edged(said("flange-edge-distance"), (beam.b - self.outer_gauge) / 2)
        edge = (flange.width - self.outer_gauge) / 2
        yield from bolts.edged(said("flange-plate-edge-distance"), edge, flange.thickness)
        yield so_that("web-plate-height", "the plates lie flat on the web", self.web.height, self.clear_web)
        yield from self.web.fit()

    def practice(self) -> Iterator[Rule]:
        beam = self.section
        needed, clear = self.bolts.clearance(beam.root), (self.design.flange.gauge - beam.tw) / 2
        yield so_that("washer-clearance", "the washer clears the web's fillet", needed, clear)
        yield so_that("least-web-plate", "the plates cover half the web", self.clear_web / 2, self.web.height)

    def loads(self) -> tuple[JointForces, ...]:
        """Each load, and again with its leading action at the least that the code asks of a joint."""
        bending = float(self.rules.plate_bending(self.joint.steel, self.section.zx).value)
        axial = float(self.rules.plate_yield(self.joint.steel, self.section.area).value)
        raised = []
        for load in self.joint.forces:
            if load.moment / bending >= abs(load.axial) / axial:
                least = replace(load, moment=float(self.rules.design_force(load.moment, bending, False)))
            else:
                force = self.rules.design_force(abs(load.axial), axial, False)
                least = replace(load, axial=float(np.copysign(force, load.axial)))
            if least != load:
                name = Message("{name}, raised to the code's least joint strength", name=load.combination)
                raised.append(replace(least, combination=name, slip=False, raised=True))
        return *self.joint.forces, *raised

    def shares(self, load: JointForces) -> tuple[JointForces, float, float, Terms]:
        """The web's load, and the largest tension and compression in a flange."""
        beam, depth = self.section, self.section.h - 2 * self.section.tf
        moment = load.moment * beam.tw * depth**3 / 12 / beam.ix
        axial = load.axial * beam.tw * depth / beam.area
        couple, half = (load.moment - moment) / beam.h, (load.axial - axial) / 2
        terms = moments(M=load.moment, Mw=moment) + forces(N=load.axial, Nw=axial) + sizes(h=beam.h)
        return replace(load, moment=moment, axial=axial), couple + half, couple - half, terms

    def strength(self, load: JointForces) -> Iterator[Rule]:
        in_web, pull, push, terms = self.shares(load)
        yield from self.beam(load)
        for name, force, sign, strength in self._flange(pull, push):
            yield Rule(name, force, strength, f"(M − Mw)/h {sign} (N − Nw)/2", terms)
        yield from self.web.strength(in_web)
        yield self.web.buckling(in_web)

    def slip(self, load: JointForces) -> Iterator[Rule]:
        in_web, pull, push, _ = self.shares(load)
        flange = self.design.flange
        yield self.slipping(said("flange-slip"), max(pull, push), flange.lines * flange.rows)
        yield self.web.slip(in_web)

    def _flange(self, pull: float, push: float) -> Iterator[tuple[str, float, str, Strength]]:
        flange, beam, bolts, rules = self.design.flange, self.section, self.bolts, self.rules
        either = (pull, "+") if pull >= push else (push, "−")
        length = (flange.rows - 1) * flange.pitch
        shear = through_grip(rules.bolt_shear(bolts.bolt, 1, length), bolts.bolt, beam.tf + flange.thickness)
        yield said("flange-bolt-shear"), *either, times(shear, "", flange.lines * flange.rows)
        plies: dict[str, tuple[Numbers, Numbers, Material]] = {
            said("flange"): (beam.b, beam.tf, self.joint.steel),
            said("flange-plate"): (flange.width, flange.thickness, self.joint.plate_steel),
        }
        inner, ends = shear.value, []
        along, holes = (2 * (length + flange.end_distance), 2 * flange.rows - 1), flange.lines - 1
        for ply, (width, thickness, steel) in plies.items():
            bearing = bolts.bearing(thickness, steel, np.inf, np.where(flange.rows > 1, flange.pitch, np.inf))
            inner = np.minimum(inner, bearing.value)
            ends.append(bolts.bearing(thickness, steel, flange.end_distance).value)
            yield said("{ply}-bearing", ply=ply), *either, times(bearing, "", flange.lines * flange.rows)
            gross, net = width * thickness, (width - flange.lines * bolts.net_hole) * thickness
            yield said("{ply}-rupture", ply=ply), pull, "+", rules.plate_rupture(steel, gross, net)
            # The strips outside the inner lines tear off, or in the plate the block between the outer ones.
            across = width - flange.gauge
            across = across if ply == "flange" else np.minimum(across, self.outer_gauge)
            block = bolts.block(steel, thickness, along, (across, holes))
            yield said("{ply}-block-shear", ply=ply), pull, "+", block
        first, last = (np.minimum(inner, each) for each in ends)
        line = np.where(flange.rows > 1, first + last + (flange.rows - 2) * inner, np.minimum(first, last))
        formula = Message("n·(R1 + R2 + (nr − 2)·Ri), each bolt at its least of shear, bearing and tear-out")
        terms = numbers(n=flange.lines, nr=flange.rows) + forces(R1=first, R2=last, Ri=inner)
        clause = bolts.bearing(beam.tf, self.joint.steel, 0.0).clause
        group = Strength("", clause, flange.lines * line, "force", formula, terms, shear.recalled)
        yield said("flange-bolt-group"), pull, "+", group
        width, thickness, steel = plies["flange-plate"]
        yield said("flange-plate-yield"), pull, "+", rules.plate_yield(steel, width * thickness)
        free = np.maximum(2 * flange.end_distance + self.joint.gap, flange.pitch)
        buckling = rules.plate_buckling(steel, width, thickness, free, False)
        yield said("flange-plate-buckling"), push, "−", buckling

    def stocked(self) -> Iterator[tuple[Any, tuple[Any, ...]]]:
        yield from ((plate.thickness, self.joint.thicknesses) for plate in (self.design.flange, self.web))

    def pieces(self) -> Iterator[Piece]:
        flange, web, beam = self.design.flange, self.web, self.section
        yield self.plate(2, flange.width, self.flange_length, flange.thickness)
        yield self.plate(2, web.height, self.web_length, web.thickness)
        yield self.bolts.piece(4 * flange.lines * flange.rows, beam.tf + flange.thickness)
        yield self.bolts.piece(2 * web.count, web.grip)
