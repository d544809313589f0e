"""A column's base plate under axial force, moment and shear, by AISC Design Guide 1 (2nd edition)."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from math import ceil, sqrt
from typing import Any, NamedTuple

import numpy as np

from sizer.arrays import Numbers
from sizer.codes.bolts import find_grade, shank_area
from sizer.codes.citation import said
from sizer.connections.base_plate.anchorage import COVER, FOOT, FOOT_THICKNESS, Anchorage
from sizer.connections.base_plate.records import BasePlate, BasePlateDesign
from sizer.connections.parts.bolts import bolt_mass, rounded_up, times
from sizer.connections.parts.detail import Bolting, Detail, axes, first, ladder
from sizer.connections.parts.records import JointForces
from sizer.connections.parts.rule import Rule, areas, forces, moments, numbers, room, sizes, so_that, stresses
from sizer.messages import Message
from sizer.model import Piece, Strength

GROUT = 30.0
# By family: where the plate's yield lines lie, as shares of the column's depth and width.
_I_SHAPE, _TUBE = (0.95, 0.8), (0.95, 0.95)
YIELD_LINES = {"WF": _I_SHAPE, "I": _I_SHAPE, "SHS": _TUBE, "RHS": _TUBE, "PIPE": (0.8, 0.8)}
_LEAST_SPACING = 4.0  # diameters, ACI 318-11 D.8.1
_WASHER, _WELD = 1.5, 8.0  # the room for them, in diameters and in mm
_FRICTION = 0.75 * 0.55  # φμ of steel on grout, section 3.5


class Footprint(NamedTuple):
    """How the concrete and the anchors balance a load."""

    length: Numbers  # in bearing, Y
    pressure: Numbers
    least_pressure: Numbers  # with which the load could be balanced at all
    pulled: Numbers  # tension in the row that carries more
    other: Numbers


class BasePlateDetail(Detail):
    joint: BasePlate
    design: BasePlateDesign

    @staticmethod
    def space(joint: BasePlate, bolts: Bolting) -> BasePlateDesign:
        column, pedestal, diameter = joint.section, joint.pedestal, bolts.diameter
        nearest = rounded_up(column.depth / 2 + _clearance(joint, diameter))
        beyond, cover = max(400.0, column.depth), _cover(diameter)
        half = min(joint.offsets) + bolts.least.least_edge if joint.offsets else nearest + bolts.edge
        least = _least_embedment(joint, diameter)
        width, length, thickness, anchors, place, embedment = axes(
            joint.widths or ladder(column.width + 20, min(pedestal.width, column.width + beyond)),
            joint.lengths or ladder(2 * half, min(pedestal.length, 2 * half + beyond)),
            joint.thicknesses,
            joint.anchors,
            joint.offsets or (0.0, 0.5, 1.0),
            joint.embedments or rounded_up(least * np.array([1, 1.5, 2, 3]), 50),
        )
        farthest = np.minimum(length / 2 - bolts.edge, pedestal.length / 2 - cover)
        offset = place if joint.offsets else nearest + _down(place * np.maximum(farthest - nearest, 0))
        row = np.minimum(width - 2 * bolts.edge, min(column.width, pedestal.width - 2 * cover))
        spacing = np.maximum(_down(row / (anchors - 1)), rounded_up(_LEAST_SPACING * diameter))
        return BasePlateDesign(width, length, thickness, diameter, anchors, offset, spacing, embedment)

    @cached_property
    def anchorage(self) -> Anchorage:
        return Anchorage(self.joint, self.design, self.code.force_level)

    def fit(self) -> Iterator[Rule]:
        design, column, pedestal, bolts = self.design, self.section, self.joint.pedestal, self.bolts
        yield so_that("plate-width", "the plate covers the column", column.width, design.width)
        yield so_that("pedestal-width", "the plate lies on the pedestal", design.width, pedestal.width)
        yield so_that("pedestal-length", "the plate lies on the pedestal", design.length, pedestal.length)
        diameter, clear = design.diameter, design.offset - column.depth / 2
        yield so_that("nut-clearance", "the nut clears the column", bolts.nut, clear)
        yield from bolts.edged(said("end-distance"), design.length / 2 - design.offset)
        yield from bolts.edged(said("edge-distance"), (design.width - self.anchorage.row) / 2)
        yield room(said("anchor-spacing"), "ACI 318-11 D.8.1", _LEAST_SPACING * diameter, design.spacing)
        edge = np.minimum(self.anchorage.end, self.anchorage.side)
        clause = Message("{cover:g} mm of cover to the foot plate", cover=COVER)
        yield room(said("anchor-cover"), clause, _cover(diameter), edge)
        least = _least_embedment(self.joint, diameter)
        clause = Message("{count:g} diameters", count=least / diameter)
        yield room(said("embedment"), clause, least, design.embedment)
        if pedestal.depth < np.inf:
            needed = design.embedment + 2 * diameter + COVER
            yield so_that("pedestal-depth", "the anchor, its foot and their cover", needed, pedestal.depth)

    def practice(self) -> Iterator[Rule]:
        clear = self.design.offset - self.section.depth / 2
        needed = _clearance(self.joint, self.design.diameter)
        yield so_that("washer-clearance", "the washer clears the column's weld", needed, clear)

    @cached_property
    def bearing(self) -> Strength:
        """The supporting area is similar in shape to the plate."""
        design, pedestal = self.design, self.joint.pedestal
        confinement = np.minimum(pedestal.length / design.length, pedestal.width / design.width)
        return self.rules.concrete_bearing(pedestal.fc, confinement)

    def footprint(self, load: JointForces) -> Footprint:
        """Sections 3.3 and 3.4, with uniform pressure. Under uplift the plate may not bear at all."""
        design, push, moment = self.design, -load.axial, load.moment
        line = self.bearing.value * design.width
        arm, about_row = design.offset + design.length / 2, moment + push * design.offset
        # The length that centres the pressure under the load, with no anchor in tension.
        centred = design.length - 2 * moment / push if push > 0 else 0.0 * design.length
        unaided = push / (design.width * np.maximum(centred, 1e-6))
        small = (centred > 0) & (unaided <= self.bearing.value)
        anchored = arm - np.sqrt(np.maximum(arm**2 - 2 * np.maximum(about_row, 0) / line, 0))
        lifted = about_row <= 0
        pulled = np.where(lifted, (moment / design.offset - push) / 2, line * anchored - push)
        # The pressure is least when it reaches the anchors. Beyond them they could only push.
        least = np.where(small | (centred >= arm), unaided, 2 * about_row / (design.width * arm**2))
        return Footprint(
            np.where(small, centred, anchored),
            np.where(small, unaided, self.bearing.value),
            np.maximum(least, 0.0),
            np.where(small, 0.0, np.maximum(pulled, 0.0)),
            np.where(lifted, -about_row / (2 * design.offset), 0.0),
        )

    def strength(self, load: JointForces) -> Iterator[Rule]:
        design, bolts, footprint = self.design, self.bolts, self.footprint(load)
        given = forces(P=-load.axial) + moments(M=load.moment)
        given += sizes(B=design.width, L=design.length, f=design.offset)
        working = Message("P/(B·(L − 2·M/P)) where no anchor helps, else 2·(M + P·f)/(B·(f + L/2)²)")
        yield Rule(said("concrete-bearing"), footprint.least_pressure, self.bearing, working, given)
        yield from self.bending(load, footprint)
        shear = load.shear / (2 * design.anchors)
        tension = times(self.rules.bolt_tension(bolts.bolt, shear), "", design.anchors)
        working = Message(
            "max(fp·B·Y − P, 0), or (M/f − P)/2 where Y = 0; Y = f + L/2 − √((f + L/2)² − 2·(M + P·f)/(fp·B))"
        )
        terms = given + stresses(fp=footprint.pressure) + sizes(Y=footprint.length)
        yield Rule(said("anchor-tension"), footprint.pulled, tension, working, terms)
        terms = forces(V=load.shear) + numbers(n=design.anchors)
        yield Rule(said("anchor-shear"), shear, self.rules.bolt_shear(bolts.bolt, 1), "V/(2·n)", terms)
        bearing = bolts.bearing(design.thickness, self.joint.plate_steel, design.length / 2 - design.offset)
        yield Rule(said("bearing"), shear, bearing, "V/(2·n)", terms)
        if slides(load):
            yield self._anchor_bending(footprint.pulled, shear)
        yield from self.anchorage.rules(footprint.pulled, footprint.other)

    @property
    def washer(self) -> float:
        """The thickness of the plate washers through which shear reaches the anchors."""
        return ceil(self.design.diameter / 3)

    def _anchor_bending(self, pulled: Numbers, shear: Numbers) -> Rule:
        """Section 3.5.3. In its wide hole an anchor bends both ways, between the grout and its washer's middle."""
        design, area = self.design, shank_area(self.bolts.bolt)
        lever, modulus = (design.thickness + self.washer / 2) / 2, design.diameter**3 / 6
        demand = pulled / design.anchors + shear * lever * area / modulus
        strength = self.rules.bolt_tension(self.bolts.bolt, shear)
        clause = Message("AISC Design Guide 1, with {clause}", clause=strength.clause)
        strength = replace(strength, clause=clause)
        terms = forces(T=pulled, Va=shear) + numbers(n=design.anchors) + areas(Ab=area)
        terms += sizes(l=lever, d=design.diameter, t=design.thickness, tw=self.washer)
        return Rule(said("anchor-bending"), demand, strength, "T/n + Va·l·Ab/(d³/6); l = (t + tw/2)/2", terms)

    def bending(self, load: JointForces, footprint: Footprint) -> Iterator[Rule]:
        """Of the plate, under the pressure (3.1, 3.3) and under the anchors (3.4, and 3.2 in uplift)."""
        design, column, steel = self.design, self.section, self.joint.plate_steel
        along, across = YIELD_LINES[column.family]
        m, n = (design.length - along * column.depth) / 2, (design.width - across * column.width) / 2
        inner = self._between_flanges(load)
        span = np.maximum(np.maximum(m, n), inner)
        loaded = np.minimum(footprint.length, span)
        moment = footprint.pressure * design.width * loaded * (span - loaded / 2)
        strength = self.rules.plate_bending(steel, design.width * design.thickness**2 / 4)
        terms = stresses(fp=footprint.pressure) + sizes(B=design.width, y=loaded, l=span, Y=footprint.length)
        working = "fp·B·y·(l − y/2); y = min(Y, l); l = max(m, n, λn)"
        yield Rule(said("plate-bending"), moment, strength, working, terms + sizes(m=m, n=n, λn=inner))
        held = along * column.depth if column.family == "PIPE" else column.depth - column.tf
        lever = design.offset - held / 2
        width = np.minimum(design.width, 2 * lever * design.anchors) if load.axial > 0 else design.width
        strength = self.rules.plate_bending(steel, width * design.thickness**2 / 4)
        terms = forces(T=footprint.pulled) + sizes(x=lever)
        yield Rule(said("plate-bending-at-anchors"), footprint.pulled * lever, strength, "T·x", terms)

    def _between_flanges(self, load: JointForces) -> Numbers:
        """λn′, of an I-shaped column."""
        design, depth, width = self.design, self.section.depth, self.section.width
        if self.section.family not in ("WF", "I") or load.axial >= 0:
            return 0.0
        used = -load.axial / (self.bearing.value * design.width * design.length)
        x = np.minimum(4 * depth * width / (depth + width) ** 2 * used, 1.0)
        return np.minimum(2 * np.sqrt(x) / (1 + np.sqrt(1 - x)), 1.0) * sqrt(depth * width) / 4

    def stocked(self) -> Iterator[tuple[Any, tuple[Any, ...]]]:
        design, joint = self.design, self.joint
        yield from ((design.width, joint.widths), (design.length, joint.lengths))
        yield from ((design.thickness, joint.thicknesses), (design.anchors, joint.anchors))
        yield from ((design.offset, joint.offsets), (design.embedment, joint.embedments))

    def pieces(self) -> Iterator[Piece]:
        design, diameter, count = self.design, self.design.diameter, 2 * self.design.anchors
        yield self.plate(1, design.width, design.length, design.thickness)
        # An anchor weighs as a bolt would that gripped all this, with the foot's nut for a head.
        grip = design.thickness + GROUT + design.embedment + FOOT_THICKNESS * diameter
        grade, depth = self.joint.grade, first(design.embedment)
        name = Message("M{size:g} {grade}, embedded {depth:g}", size=diameter, grade=grade, depth=depth)
        mass, drilled = (
            count * bolt_mass(diameter, grip),
            design.thickness + np.ceil(FOOT_THICKNESS * diameter),
        )
        yield Piece("anchor", name, count, mass, material=grade, size=diameter, grip=drilled)
        foot = self.plate(count, FOOT * diameter, FOOT * diameter, np.ceil(FOOT_THICKNESS * diameter))
        name = Message("{plate}, anchor foot", plate=foot.description)
        yield replace(foot, description=name, surface=0.0)


def slides(load: JointForces) -> bool:
    """Whether the shear is more than friction holds. The anchors then take it all."""
    return load.shear > -_FRICTION * min(load.axial, 0.0)


def _clearance(joint: BasePlate, diameter: float) -> float:
    return _WASHER * diameter + _WELD if joint.clearance is None else joint.clearance


def _cover(diameter: float) -> float:
    return FOOT * diameter / 2 + COVER


def _least_embedment(joint: BasePlate, diameter: float) -> float:
    return (12 if find_grade(joint.grade).like == "A307" else 17) * diameter


def _down(length: Numbers) -> Numbers:
    return -rounded_up(-length)
