"""The verdict on one design, in N, mm, MPa and kg."""

from collections import defaultdict
from functools import cached_property

import numpy as np

from sizer.arrays import Array
from sizer.connections.report import JointFindings
from sizer.evaluate.limits.deflection import deflection_checks
from sizer.evaluate.limits.shop import shop_breaches
from sizer.evaluate.limits.sideways import Sway
from sizer.evaluate.limits.whole import CHECKS_OF_THE_WHOLE
from sizer.evaluate.members.checks import MemberChecks
from sizer.evaluate.members.verdict import Verdict
from sizer.evaluate.structure.batches import Sized
from sizer.evaluate.structure.compiled import Structure
from sizer.evaluate.structure.response import Response
from sizer.messages import Message
from sizer.model import PASS_LIMIT, Check, Design, Prices
from sizer.model.blanks import blank_of


class Assessment:
    """Ratios are worked out at once. The checks behind them are written out only when asked for."""

    def __init__(
        self,
        structure: Structure,
        design: Design,
        response: Response,
        sized: Sized,
        member_checks: MemberChecks,
        joints: JointFindings,
        undesigned_groups: tuple[str, ...],
        sway: Sway | None,
    ) -> None:
        self.structure, self.design, self.response, self.sized = structure, design, response, sized
        self.member_checks, self.joints = member_checks, joints
        self.undesigned_groups, self.sway = undesigned_groups, sway
        self.connections, nodes = joints.reports, structure.problem.node_joints
        self.at_nodes = {name: report for name, report in joints.reports.items() if name in nodes}
        # A joint at a node may wait for its layout, and is then listed as not checked.
        self.is_whole = not undesigned_groups and all(name in nodes for name in joints.undesigned)
        self.deflections = tuple(deflection_checks(structure, response))
        self.of_the_whole = (
            *(check for each in CHECKS_OF_THE_WHOLE for check in each(structure, design, response)),
            *([sway.check] if sway else []),
        )
        self.limits = (*self.deflections, *self.of_the_whole, *shop_breaches(structure, design))
        self._verdicts = [
            (batch.members, each) for batch in sized.batches for each in member_checks.verdicts(batch)
        ]
        self._further: dict[int, list[Check]] = defaultdict(list)
        for name, checks in (*response.member_checks.items(), *joints.member_checks.items()):
            self._further[structure.host[structure.member_index[name]]] += checks
        self.member_ratio: Array = np.zeros(len(structure.members))
        for members, verdict in self._verdicts:
            np.maximum.at(self.member_ratio, members[verdict.pairs], verdict.ratio)
        for member, further in self._further.items():
            self.member_ratio[member] = max([self.member_ratio[member], *(check.ratio for check in further)])
        self.member_ratio[~structure.real] = 0
        self.member_mass = float(structure.count @ sized.mass)
        self.fittings_mass = float(structure.count @ sized.fittings)
        self.joint_mass = float(sum(report.count * report.mass for report in self.connections.values()))
        self.mass = self.member_mass + self.fittings_mass + self.joint_mass
        self.max_ratio = float(
            max(
                [
                    self.member_ratio.max(initial=0.0),
                    *(check.ratio for check in self.limits),
                    *(report.ratio for report in self.connections.values()),
                ]
            )
        )

    @property
    def passes(self) -> bool:
        return self.max_ratio <= PASS_LIMIT and self.is_whole

    @property
    def goes_beyond_pins(self) -> bool:
        """Whether it was judged by more than the first-order forces of a pin-jointed truss, and that may fail it."""
        fails = any(check.ratio > PASS_LIMIT for check in self.of_the_whole)
        return fails or self.response.sways or bool(self.response.rigid)

    @cached_property
    def price(self) -> float:
        """Of the whole, by the problem's prices."""
        return self.price_by(self.structure.problem.prices)

    def price_by(self, prices: Prices) -> float:
        joints = (
            joint.count * prices.of(piece) for joint in self.connections.values() for piece in joint.items
        )
        return self.price_of_members(prices) + float(sum(joints)) + sum(self._set_up(prices)[1:])

    def price_of_members(self, prices: Prices) -> float:
        """With their fittings, and the charges for their sections."""
        count = self.structure.count
        members = sum(count[batch.members] @ batch.price(prices) for batch in self.sized.batches)
        return float(members) + sum(self._set_up(prices)[:1])

    @property
    def plate_charges(self) -> float:
        """The part of `price` that is paid for the different thicknesses and shapes of the joints' plates."""
        return sum(self._set_up(self.structure.problem.prices)[1:])

    def _set_up(self, prices: Prices) -> list[float]:
        return np.multiply(prices.set_up, self.set_ups).tolist() if any(prices.set_up) else []

    @cached_property
    def set_ups(self) -> tuple[int, int, int]:
        """How many different sections, plate thicknesses and plate shapes there are, as `SetUp` has them."""
        chosen = self.design.groups
        sections = {
            chosen[group.name].section.name for group in self.structure.groups if group.name in chosen
        }
        items = (piece for joint in self.connections.values() for piece in joint.items)
        plates = [piece for piece in items if piece.kind == "plate" and piece.count and piece.mass]
        return len(sections), len({float(plate.size) for plate in plates}), len(set(map(blank_of, plates)))

    @cached_property
    def group_ratio(self) -> Array:
        ratio = np.zeros(len(self.structure.groups))
        np.maximum.at(ratio, self.structure.group_of, self.member_ratio)
        return ratio

    @cached_property
    def group_mass(self) -> Array:
        """The profiles alone."""
        structure = self.structure
        return np.bincount(
            structure.group_of, structure.count * self.sized.mass, len(structure.groups)
        ).astype(float)

    def governing_member(self, group: int) -> int:
        members = self.structure.members_of[group]
        members = members[self.structure.real[members]]
        return int(members[np.argmax(self.member_ratio[members])])

    def checks(self, member: int) -> tuple[Check, ...]:
        """A member's checks, each limit state once, at its worst."""
        worst: dict[str, Check] = {}
        for check in (
            *(verdict.check(i) for verdict, i in self._places[member]),
            *self._further.get(member, ()),
        ):
            if check.name not in worst or check.ratio > worst[check.name].ratio:
                worst[check.name] = check
        return tuple(worst.values())

    def governing_check(self, member: int) -> Check | None:
        return max(self.checks(member), key=lambda check: check.ratio, default=None)

    @cached_property
    def governing(self) -> tuple[str, Check] | None:
        """The place and check of the largest ratio."""
        found = [(check.position, check) for check in self.limits]
        found += [
            (Message("joint {name}", name=name), check)
            for name, joint in self.connections.items()
            for check in joint.all_checks
        ]
        if len(self.member_ratio):
            member = int(np.argmax(self.member_ratio))
            found += [
                (Message("member {name}", name=self.structure.members[member].name), check)
                for check in self.checks(member)
            ]
        return max(found, key=lambda each: each[1].ratio, default=None)

    @cached_property
    def _places(self) -> list[list[tuple[Verdict, int]]]:
        places: list[list[tuple[Verdict, int]]] = [[] for _ in self.structure.members]
        for members, verdict in self._verdicts:
            for i, member in enumerate(members[verdict.pairs].tolist()):
                places[member].append((verdict, i))
        return places
