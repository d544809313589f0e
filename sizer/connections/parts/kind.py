"""The kinds of joint that stand on their own, and whose layouts are few enough to try them all."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from math import inf
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from sizer.arrays import Mask
from sizer.codes.citation import said
from sizer.codes.working import quiet
from sizer.connections.forces import ForceEnvelope, MemberForces
from sizer.connections.kind import Built, Floor, JointKind, Offers, Setting, Site, Stop
from sizer.connections.parts.detail import Detail
from sizer.connections.parts.grid import Found, best_of
from sizer.connections.parts.records import LoneJoint
from sizer.connections.report import JointFindings, JointReport, View
from sizer.errors import InputError
from sizer.messages import Message
from sizer.model import PASS_LIMIT, Choice
from sizer.model.joints import JointDesign
from sizer.model.prices import Pattern
from sizer.units import Quantity

D = TypeVar("D", bound=Detail)


class Schedule(NamedTuple):
    """A layout in one line of millimetres, and its figures for the result."""

    description: str
    thickness: Any
    figures: dict[str, Any]


@dataclass
class _LoneFloor(Floor):
    price: Callable[[int, Stop], float]  # of a choice

    def refine(self, wanted: Mask, stop: Stop) -> None:
        table = self.tables[0][:, 0]
        for choice in np.flatnonzero(wanted[self.groups[0]] & (table == 0)).tolist():
            if stop():
                return
            table[choice] = self.price(choice, stop)


class LoneKind(JointKind[D], Generic[D]):
    """`detail` holds the rules. A subclass adds what a report shows."""

    detail: type[D]
    word: Message  # for the kind, in the result

    def __init__(self, joints: Mapping[str, LoneJoint], setting: Setting) -> None:
        self.joints, self.setting, self.problem = joints, setting, setting.problem
        self.count = {name: joint.count for name, joint in joints.items()}
        self._known: dict[tuple[LoneJoint, JointDesign | None], Found] = {}

    @abstractmethod
    def schedule(self, detail: D) -> Schedule: ...

    @abstractmethod
    def views(self, detail: D) -> tuple[View, ...]: ...

    def patterns(self, detail: D) -> Iterable[Pattern]:
        """Of its plates and angles, in the order of its pieces. Without them the workshop gets no drawing."""
        return ()

    @abstractmethod
    def omissions(self, detail: D, repeated: bool) -> Iterator[Message]:
        """What is not checked. `repeated`: the problem has vehicles or a fatigue combination."""

    def conditions(self, name: str, detail: D) -> Iterable[Message]:
        """What must be provided for the verdict to hold."""
        return ()

    def warnings(self, name: str, detail: D) -> Iterator[Message]:
        for check in (rule.check() for rule in detail.practice()):
            if check.ratio > PASS_LIMIT:
                yield Message(
                    "{joint} is hard to build as given ({rule}): {needed} is wanted so that {aim}, and it has {has}.",
                    joint=name,
                    rule=check.name,
                    needed=self.shown(check.demand, "section"),
                    aim=check.clause,
                    has=self.shown(check.capacity, "section"),
                )

    def shown(self, value: float, quantity: Quantity) -> str:
        units = self.problem.units
        return f"{float(f'{value / units.factor(quantity):.4g}'):g} {units.label(quantity)}".strip()

    def with_section(self, name: str, groups: Mapping[str, Choice]) -> LoneJoint:
        if not (joint := self.joints[name]).members:
            return joint
        return replace(joint, section=groups[self.problem.members[joint.members[0]].group].section)

    def loaded(self, name: str, site: Site) -> LoneJoint:
        """With the section and the forces that it has in this design."""
        joint = self.with_section(name, site.groups)
        return replace(joint, forces=tuple(joint.loads(site.forces, self.setting)))

    def build(self, name: str, groups: Mapping[str, Choice], layout: JointDesign) -> Built[D]:
        detail = self.detail(self.with_section(name, groups), self.setting.code, layout)
        pieces = list(detail.pieces())
        mass, price = sum(piece.mass for piece in pieces), sum(map(self.problem.prices.of, pieces))
        return Built(layout, float(mass), float(price), detail)

    @quiet
    def check(self, site: Site, built: Mapping[str, Built[D]]) -> JointFindings:
        details = {
            name: self.detail(self.loaded(name, site), self.setting.code, built[name].layout)
            for name in self.joints
            if name in built
        }
        repeated = bool(site.forces.fatigue.any()) or any(case.moving for case in self.problem.loads.values())
        conditions = (each for joint in details.items() for each in self.conditions(*joint))
        warnings = (each for joint in details.items() for each in self.warnings(*joint))
        return JointFindings(
            {name: self._report(detail) for name, detail in details.items()},
            warnings=(*conditions, *warnings),
            left_out={name: tuple(self.omissions(detail, repeated)) for name, detail in details.items()},
        )

    def _report(self, detail: D) -> JointReport:
        patterns = iter(self.patterns(detail))
        items = tuple(
            replace(
                each,
                count=int(each.count),
                mass=float(each.mass),
                size=float(each.size),
                pattern=next(patterns, None) if each.kind in ("plate", "angle") else None,
            )
            for each in detail.pieces()
        )
        bolts = sum(int(item.count) for item in items if item.kind in ("bolt", "anchor"))
        description, thickness, figures = self.schedule(detail)
        figures.pop("thickness", None)  # the result has it as `plate_thickness`
        figures, checks, views = {said("kind"): self.word, **figures}, detail.checks(), self.views(detail)
        return JointReport(
            description, bolts, float(thickness), items, checks, {}, figures, views, detail.joint.count
        )

    def cheapest(self, name: str, site: Site, stop: Stop, keep: Built[D] | None = None) -> Built[D]:
        joint = self.loaded(name, site)
        try:
            found = self.search(joint, self.problem.given.joints.get(name), stop)
        except InputError as error:
            raise error.at(name) from None
        failure = "" if found.passes else self._obstacle(name, joint, found.design)
        return replace(self.build(name, site.groups, found.design), failure=failure, proven=found.proven)

    def floor(self, name: str, least: MemberForces, offers: Offers, near: Built[D] | None) -> Floor | None:
        """The cheapest layout on each section, under the least shear alone."""
        if not (joint := self.joints[name]).members:
            return None
        nothing = np.zeros(least.shear.shape)
        forces = tuple(joint.loads(replace(least, axial=ForceEnvelope(nothing, nothing)), self.setting))
        group, today = self.setting.group[joint.members[0]], self.problem.given.joints.get(name)

        def price(choice: int, stop: Stop) -> float:
            found = self.search(
                replace(joint, section=offers.choices[group][choice].section, forces=forces), today, stop
            )
            return (found.price if found.passes else inf) if found.proven else 0.0

        return _LoneFloor([group], [np.where(offers.wanted[group], 0.0, inf)[:, None]], price)

    def search(self, joint: LoneJoint, today: JointDesign | None = None, stop: Stop = lambda: False) -> Found:
        if (found := self._known.get((joint, today))) is None or not found.proven:
            details = self.detail.on_offer(joint, self.setting.code, today)
            found = self._known[joint, today] = best_of(details, self.problem.prices, stop)
        return found

    @quiet
    def _obstacle(self, name: str, joint: LoneJoint, design: JointDesign) -> Message:
        """Geometry comes first, as nothing else matters without it."""
        nearest = self.detail(joint, self.setting.code, design)
        geometry = [rule.check() for rule in (*nearest.fit(), *nearest.practice())]
        misfits = [check for check in geometry if check.ratio > PASS_LIMIT]
        check = max(misfits or nearest.checks(), key=lambda check: check.ratio)
        why = Message(
            "the nearest fails {rule} ({clause}), with {demand} against {capacity}.",
            rule=check.name,
            clause=check.clause,
            demand=self.shown(check.demand, check.quantity),
            capacity=self.shown(check.capacity, check.quantity),
        )
        named = {"joint": name, "section": nearest.section.name, "why": why}
        if misfits:
            return Message("No layout on offer fits {joint} on {section}: {why}", **named)
        return Message("No layout on offer is strong enough for {joint} on {section}: {why}", **named)


def usual_omissions(
    detail: Detail, repeated: bool, slips: bool = False, on_support: bool = False, least: bool = True
) -> Iterator[Message]:
    """The flags say whether its bolts could slip, bear on an unknown support, or owe a least strength."""
    yield Message("moment or shear about the weak axis.")
    if repeated:
        yield Message("fatigue.")
    if slips and not detail.joint.surface:
        yield Message("slip, as the bolts are taken to bear. `slip_critical = true` checks it.")
    if on_support and detail.sheared:
        yield Message("bearing on the support, as `support_thickness` is not given.")
    if least and detail.rules.design_force(0.0, 1.0, False):
        yield Message("the least strength that the code asks of a joint, whatever its load.")
