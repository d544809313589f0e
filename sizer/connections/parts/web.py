"""Bolts in double shear through a beam's web and the two plies beside it: splice plates or cleats."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sizer.arrays import Numbers
from sizer.codes.citation import said
from sizer.connections.parts.bolts import through_grip, times
from sizer.connections.parts.detail import Bolting
from sizer.connections.parts.eccentric import corner_bolt, polar_moment
from sizer.connections.parts.records import JointForces, WebBolts
from sizer.connections.parts.rule import Rule, Terms, areas, forces, moments, numbers, sizes

_BOLT_FORCE = "√(H² + W²); H = |N|/nb + Mg·y/J; W = V/nb + Mg·x/J; Mg = Mw + V·e"


@dataclass(frozen=True)
class WebJoint:
    """`ply` is a word for the plies in the names of checks. A load's moment and axial force are the web's."""

    bolts: Bolting
    layout: WebBolts
    ply: str
    height: Numbers
    thickness: Numbers  # of one ply
    toe: Numbers  # from the last line to the plies' free edge
    setback: float  # of the beam's end, from where the eccentricity is measured

    @property
    def count(self) -> Numbers:
        return self.layout.lines * self.layout.rows

    @property
    def spread(self) -> Numbers:
        return (self.layout.lines - 1) * self.layout.gauge

    @property
    def rise(self) -> Numbers:
        return (self.layout.rows - 1) * self.layout.pitch

    @property
    def first_line(self) -> Numbers:
        return self.layout.eccentricity - self.spread / 2

    @property
    def top(self) -> Numbers:
        return (self.height - self.rise) / 2

    @property
    def grip(self) -> Numbers:
        return self.bolts.joint.section.tw + 2 * self.thickness

    def fit(self) -> Iterator[Rule]:
        bolts, layout = self.bolts, self.layout
        thinnest = np.minimum(self.thickness, bolts.joint.section.tw)
        yield from bolts.spaced(said("web-pitch"), layout.pitch, layout.rows, thinnest)
        yield from bolts.spaced(said("web-gauge"), layout.gauge, layout.lines, thinnest)
        yield from bolts.edged(said("web-end-distance"), self.first_line - self.setback)
        yield from bolts.edged(said("{ply}-end-distance", ply=self.ply), self.top, self.thickness)
        yield from bolts.edged(said("{ply}-edge-distance", ply=self.ply), self.toe, self.thickness)

    def worst_bolt(self, load: JointForces) -> tuple[Numbers, Numbers, Terms]:
        """Its force along the beam and across it."""
        layout = self.layout
        moment = load.moment + load.shear * layout.eccentricity
        grid = layout.lines, layout.gauge, layout.rows, layout.pitch
        along, across = corner_bolt(grid, abs(load.axial), load.shear, moment)
        terms = forces(H=along, W=across, N=load.axial, V=load.shear) + moments(Mg=moment, Mw=load.moment)
        terms += numbers(nb=self.count) + areas(J=polar_moment(grid))
        return along, across, terms + sizes(x=self.spread / 2, y=self.rise / 2, e=layout.eccentricity)

    def slip(self, load: JointForces) -> Rule:
        along, across, terms = self.worst_bolt(load)
        slip = self.bolts.rules.slip(self.bolts.bolt, 2, self.bolts.joint.surface or "")
        return Rule(said("web-slip"), np.hypot(along, across), slip, _BOLT_FORCE, terms)

    def strength(self, load: JointForces) -> Iterator[Rule]:
        yield from self._bolts(load)
        yield from self._plies(load)
        yield from self._blocks(load)
        joint, rules = self.bolts.joint, self.bolts.rules
        web, holes = joint.section, self.layout.rows * self.bolts.net_hole
        net = rules.plate_shear_rupture(joint.steel, (web.h - holes) * web.tw)
        yield Rule(said("web-shear-rupture"), load.shear, net)
        depth = web.h - 2 * web.tf
        net = rules.plate_rupture(joint.steel, depth * web.tw, (depth - holes) * web.tw)
        yield Rule(said("web-rupture"), load.axial, net)

    def _bolts(self, load: JointForces) -> Iterator[Rule]:
        """The resultant tears towards the next hole, and each component towards the edge that it faces."""
        bolts, layout, joint = self.bolts, self.layout, self.bolts.joint
        along, across, terms = self.worst_bolt(load)
        force = np.hypot(along, across)
        shear = through_grip(bolts.rules.bolt_shear(bolts.bolt, 2), bolts.bolt, self.grip)
        yield Rule(said("web-bolt-shear"), force, shear, _BOLT_FORCE, terms)
        step = np.where(layout.lines > 1, np.minimum(layout.gauge, layout.pitch), layout.pitch)
        web, plies = (joint.section.tw, joint.steel), (2 * self.thickness, joint.plate_steel)
        bearing, tear_out = said("{ply}-bearing", ply=self.ply), said("{ply}-tear-out", ply=self.ply)
        yield Rule(said("web-bearing"), force, bolts.bearing(*web, np.inf, step), _BOLT_FORCE, terms)
        yield Rule(bearing, force, bolts.bearing(*plies, np.inf, step), _BOLT_FORCE, terms)
        end = bolts.bearing(*web, self.first_line - self.setback)
        yield Rule(said("web-tear-out"), along, end, "H", forces(H=along))
        yield Rule(tear_out, along, bolts.bearing(*plies, self.toe), "H", forces(H=along))
        yield Rule(tear_out, across, bolts.bearing(*plies, self.top), "W", forces(W=across))

    def moment_in_plies(self, load: JointForces) -> Numbers:
        return load.moment + load.shear * self.first_line

    def _plies(self, load: JointForces) -> Iterator[Rule]:
        """At the first line of bolts. Shear and normal stress add as in AISC Manual eq. 10-5."""
        rules, steel, rows = self.bolts.rules, self.bolts.joint.plate_steel, self.layout.rows
        both, hole, moment = 2 * self.thickness, self.bolts.net_hole, self.moment_in_plies(load)
        gross, net = both * self.height, both * (self.height - rows * hole)
        lost = hole * self.layout.pitch * np.floor(rows**2 / 4) + rows % 2 * hole**2 / 4
        net_lever = np.divide(both * (self.height**2 / 4 - lost), net)
        yielding = rules.plate_yield(steel, gross), rules.plate_shear_yield(steel, gross), self.height / 4
        rupture = rules.plate_rupture(steel, gross, net), rules.plate_shear_rupture(steel, net), net_lever
        for state, (normal, shear, lever) in ((said("yield"), yielding), (said("rupture"), rupture)):
            yield Rule(said("{ply}-shear-{state}", ply=self.ply, state=state), load.shear, shear)
            as_normal = load.shear * np.divide(normal.value, shear.value)
            demand = np.hypot(abs(load.axial) + moment / lever, as_normal)
            terms = forces(N=load.axial, V=load.shear, Rt=normal.value, Rv=shear.value)
            terms += moments(M=moment) + sizes(z=lever)
            working = "√((|N| + M/z)² + (V·Rt/Rv)²); z = Z/A"
            yield Rule(said("{ply}-{state}", ply=self.ply, state=state), demand, normal, working, terms)

    def _blocks(self, load: JointForces) -> Iterator[Rule]:
        bolts, layout, joint = self.bolts, self.layout, self.bolts.joint
        down, out = (self.rise + self.top, layout.rows - 0.5), (self.spread + self.toe, layout.lines - 0.5)
        plies = joint.plate_steel, 2 * self.thickness
        # Beside several lines the tension on the block is not uniform.
        for ubs, applies in ((1.0, layout.lines == 1), (0.5, layout.lines > 1)):
            block = bolts.block(*plies, down, out, ubs)
            yield Rule(said("{ply}-block-shear", ply=self.ply), load.shear * applies, block)
        if load.axial <= 0:
            return
        between = self.rise, layout.rows - 1
        for across in (between, (2 * self.top, 1)):
            block = bolts.block(*plies, (2 * out[0], 2 * out[1]), across)
            yield Rule(said("{ply}-block-shear-axial", ply=self.ply), load.axial, block)
        along = 2 * (self.spread + self.first_line - self.setback), 2 * out[1]
        block = bolts.block(joint.steel, joint.section.tw, along, between)
        yield Rule(said("web-block-shear"), load.axial, block)

    def buckling(self, load: JointForces) -> Rule:
        """Of splice plates, between the bolts on the two sides of the joint."""
        steel, moment = self.bolts.joint.plate_steel, self.moment_in_plies(load)
        one = self.bolts.rules.plate_buckling(steel, self.height, self.thickness, 2 * self.first_line, False)
        terms = forces(N=load.axial) + moments(M=moment) + sizes(hp=self.height)
        push = 4 * moment / self.height - load.axial
        return Rule(said("{ply}-buckling", ply=self.ply), push, times(one, "", 2), "4·M/hp − N", terms)
