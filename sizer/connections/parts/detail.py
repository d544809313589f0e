"""What every joint on its own can say about a design. The same rules serve the check and the search."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil
from typing import Any, Self

import numpy as np

from sizer.arrays import Array, Numbers
from sizer.codes import DesignCode, JointRules
from sizer.codes.citation import said
from sizer.codes.joint_protocol import Bolt
from sizer.connections.parts.bolts import bolt_piece, plate_piece, rounded_up, times, usual_spacing
from sizer.connections.parts.records import JointForces, LoneJoint
from sizer.connections.parts.rule import Rule, forces, moments, room, so_that
from sizer.messages import Message
from sizer.model import PASS_LIMIT, Check, Material, Piece, Strength
from sizer.model.joints import JointDesign

WELD = 6.0  # the room left for a fillet weld

Tear = tuple[Numbers, Numbers]  # a whole length, and the number of holes in it


class Bolting:
    """One size of bolt under a code, with the distances that a shop would use for it."""

    def __init__(self, joint: LoneJoint, code: DesignCode, diameter: float) -> None:
        assert code.joints is not None
        self.rules: JointRules = code.joints
        self.joint, self.diameter = joint, diameter
        self.bolt = Bolt(diameter, joint.grade, joint.threads_in_plane)
        self.hole, self.net_hole = self.rules.hole(self.bolt), self.rules.net_hole(self.bolt)
        self.least = self.rules.spacing(self.bolt, diameter)
        self.pitch, self.edge = usual_spacing(diameter, self.least)
        self.nut = 0.75 * diameter + 1.6  # half a heavy hex nut, across its flats

    def clearance(self, fillet: Numbers) -> Numbers:
        """From the bolt's centre to a face, so that the washer lies flat beside its fillet."""
        given = self.joint.clearance
        return self.diameter + np.maximum(fillet, WELD) if given is None else given

    @property
    def ends(self) -> tuple[float, float]:
        """The usual end distance, and one at which tear-out no longer governs."""
        return self.edge, float(rounded_up(2 * self.diameter + self.hole / 2))

    def apart(self, name: str, distance: Numbers, applies: Numbers = 1.0) -> Rule:
        """Two bolts that need no more than the least pitch between them."""
        return room(name, self.least.clause, self.least.least_pitch * applies, distance)

    def spaced(self, where: str, step: Numbers, count: Numbers, thinnest: Numbers) -> Iterator[Rule]:
        spacing, several = self.rules.spacing(self.bolt, thinnest), count > 1
        yield room(said("least-{where}", where=where), spacing.clause, spacing.least_pitch * several, step)
        yield room(said("most-{where}", where=where), spacing.clause, step * several, spacing.most_pitch)

    def edged(self, where: str, distance: Numbers, thickness: Numbers | None = None) -> Iterator[Rule]:
        """With the ply's thickness, the largest edge distance as well."""
        yield room(said("least-{where}", where=where), self.least.clause, self.least.least_edge, distance)
        if thickness is not None:
            most = self.rules.spacing(self.bolt, thickness).most_edge
            yield room(said("most-{where}", where=where), self.least.clause, distance, most)

    def allowed(self) -> Rule:
        return so_that("bolt-size", "the code's least bolt", self.rules.least_bolt, self.diameter)

    def bearing(
        self, thickness: Numbers, steel: Material, edge: Numbers, pitch: Numbers = np.inf
    ) -> Strength:
        """Towards an edge or the next hole, whichever is nearer."""
        clear = np.minimum(edge - self.hole / 2, pitch - self.hole)
        return self.rules.bearing(self.bolt, thickness, steel, np.minimum(clear, 10 * self.diameter))

    def block(
        self, steel: Material, thickness: Numbers, along: Tear, across: Tear, ubs: float = 1.0
    ) -> Strength:
        """Block shear."""
        shear_gross, tension_gross = thickness * along[0], thickness * across[0]
        shear_net, tension_net = (
            thickness * (length - holes * self.net_hole) for length, holes in (along, across)
        )
        return self.rules.block_shear(steel, shear_gross, shear_net, tension_gross, tension_net, ubs)

    def piece(self, count: Numbers, grip: Numbers) -> Piece:
        grade = self.joint.grade
        name = Message("M{size:g} {grade}, grip {grip:g}", size=self.diameter, grade=grade, grip=first(grip))
        return replace(bolt_piece(self.bolt, count, grip, self.pretensioned), description=name)

    @property
    def pretensioned(self) -> bool:
        return bool(self.joint.surface)

    @property
    def name(self) -> str:
        name = f"M{self.diameter:g} {self.joint.grade}"
        return Message("{bolt}, slip-critical", bolt=name) if self.joint.surface else name


class Detail(ABC):
    """A joint with a design, whose numbers may be arrays that broadcast."""

    def __init__(self, joint: Any, code: DesignCode, design: Any) -> None:
        self.joint, self.code, self.design = joint, code, design
        self.section = joint.section
        self.bolts = Bolting(joint, code, design.diameter)
        self.rules = self.bolts.rules

    @classmethod
    def on_offer(cls, joint: LoneJoint, code: DesignCode, today: JointDesign | None) -> Iterator[Self]:
        """One for each size of bolt. Today's design too, if it is made of the sizes that the file allows."""
        for diameter in joint.diameters:
            yield cls(joint, code, cls.space(joint, Bolting(joint, code, diameter)))
        if today is not None:
            built = cls(joint, code, today)
            sizes = (built.design.diameter, joint.diameters), *built.stocked()
            if all(not allowed or size in allowed for size, allowed in sizes):
                yield built

    @staticmethod
    @abstractmethod
    def space(joint: Any, bolts: Bolting) -> Any:
        """Every design on offer with these bolts, as one whose numbers each run along their own axes."""

    @abstractmethod
    def fit(self) -> Iterator[Rule]:
        """Geometry without which the joint fails."""

    @abstractmethod
    def practice(self) -> Iterator[Rule]:
        """Geometry that a new design keeps. One as built only draws a warning."""

    @abstractmethod
    def strength(self, load: JointForces) -> Iterator[Rule]: ...

    @abstractmethod
    def pieces(self) -> Iterator[Piece]: ...

    @abstractmethod
    def stocked(self) -> Iterator[tuple[Any, tuple[Any, ...]]]:
        """Each figure of the design that the file can limit, with the values that it allows."""

    def slip(self, load: JointForces) -> Iterator[Rule]:
        yield from ()

    def loads(self) -> tuple[JointForces, ...]:
        return self.joint.forces

    def under(self, load: JointForces) -> Iterator[Rule]:
        if load.strength:
            yield from self.strength(load)
        if load.slip and self.joint.surface:
            yield from self.slip(load)

    def checks(self) -> tuple[Check, ...]:
        """Each limit state at its worst, with raised loads listed apart; and the broken rules of geometry."""
        worst: dict[tuple[str, bool], Check] = {}
        for load in self.loads():
            for rule in self.under(load):
                check = rule.check(load.combination, load.multiplier).aimed(load.aim)
                key = rule.name, load.raised
                if check.ratio > (worst[key].ratio if key in worst else 0.0):
                    worst[key] = check
        return *worst.values(), *(check for check in map(Rule.check, self.fit()) if check.ratio > PASS_LIMIT)

    @property
    def sheared(self) -> bool:
        return any(load.shear for load in self.joint.forces)

    @property
    def clear_web(self) -> float:
        """The flat between the fillets."""
        return self.section.h - 2 * (self.section.tf + (self.section.root or WELD))

    def plate(self, count: Numbers, width: Numbers, length: Numbers, thickness: Numbers) -> Piece:
        name = "PL " + "x".join(f"{first(each):g}" for each in (width, length, thickness))
        return replace(plate_piece(self.joint.plate_steel, count, width, length, thickness), description=name)

    def beam(self, load: JointForces) -> Iterator[Rule]:
        """The gross section at the joint."""
        section, steel = self.section, self.joint.steel
        bending = self.rules.plate_bending(steel, section.zx)
        yield Rule(said("member-flexure"), load.moment, bending, "M", moments(M=load.moment))
        shear = self.rules.plate_shear_yield(steel, section.h * section.tw)
        yield Rule(said("member-shear"), load.shear, shear, "V", forces(V=load.shear))

    def slipping(self, name: str, shear: Numbers, count: Numbers, tension: Numbers = 0.0) -> Rule:
        """`count` bolts with one slip plane each, which share this shear and this tension."""
        slip = self.rules.slip(self.bolts.bolt, 1, self.joint.surface, tension=tension / count)
        return Rule(name, shear, times(slip, name, count))


def first(figure: Numbers | str) -> Any:
    """A grid of pieces is described by its first."""
    return np.asarray(figure).flat[0]


def axes(*values: Sequence[Any] | Numbers) -> tuple[Array, ...]:
    """Each list along an axis of its own."""
    return np.meshgrid(*(np.asarray(each, dtype=float) for each in values), indexing="ij", sparse=True)


def ladder(first: Numbers, last: Numbers, step: float = 10.0, most: int = 45) -> Array:
    """Round sizes, at least one, in the smallest multiple of this step that gives about `most` at most."""
    start, end = float(rounded_up(first, step)), float(last)
    step *= max(ceil((end - start) / step / most), 1)
    return np.arange(start, max(end, start) + 1e-6, step)
