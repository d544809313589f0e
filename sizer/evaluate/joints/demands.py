"""What its joints ask of a member before they have a layout: on the thinnest plate, and with no holes.

No joint asks less, so a search may pass over the sections that fail here.
"""

from collections.abc import Iterator
from functools import cached_property
from math import inf

import numpy as np

from sizer.arrays import Array
from sizer.connections.gusset.fatigue import FatigueDetail, best_detail
from sizer.evaluate.joints.laps import Held, Laps, is_lapped
from sizer.evaluate.joints.loads import JointLoads
from sizer.evaluate.structure.batches import Batch
from sizer.model import PASS_LIMIT, Check


class HeldEnds:
    """The ends that joints hold, of a batch of members with sections."""

    def __init__(self, batch: Batch, ends: list[Held]) -> None:
        self.batch, self.ends = batch, ends
        self.lapped = [each for each in ends if is_lapped(each.end, batch)]

    def least_ratios(self, laps: Laps) -> Array:
        """[pair]."""
        ratios, members = np.zeros(len(self.batch.members)), self.batch.members
        thinnest = np.array([each.node.joint.thicknesses[0] for each in self.lapped])
        pairs = np.array([each.pair for each in self.lapped], dtype=int)
        np.maximum.at(ratios, pairs, laps.ratios(self.batch, self.lapped, thinnest))
        if self._details:
            pairs = np.array([each.pair for each in self.ends], dtype=int)
            np.maximum.at(ratios, pairs, laps.loads.member_cycles[members[pairs]] / self._ranges)
        return ratios

    def least_fatigue(self, loads: JointLoads, nodes: frozenset[str]) -> Iterator[tuple[int, Check]]:
        """The members' checks at these nodes."""
        for held, detail in zip(self.ends, self._details, strict=False):
            member = int(self.batch.members[held.pair])
            if held.node.name in nodes and (check := fatigue_check(loads, member, detail, held.node.name)):
                yield member, check

    def thickest(self, laps: Laps) -> Iterator[tuple[Held, float]]:
        """The lapped ends that some plate in stock is too thick for, and the thickest that is not; else 0."""
        ends = [each for each in self.lapped for _ in each.node.joint.thicknesses]
        plates = np.array([plate for each in self.lapped for plate in each.node.joint.thicknesses])
        passes = iter(laps.ratios(self.batch, ends, plates) <= PASS_LIMIT)
        for held in self.lapped:
            stock = held.node.joint.thicknesses
            passing = [plate for plate in stock if next(passes)]
            if len(passing) < len(stock):
                yield held, max(passing, default=0.0)

    @cached_property
    def _details(self) -> list[FatigueDetail]:
        """By end; none without fatigue. Bolts count as slip-critical wherever they may be."""
        known: dict[tuple[int, float], FatigueDetail] = {}
        details = []
        for _, node, end, _ in self.ends:
            if end.endurance is None:
                return []
            if (key := (id(end), node.joint.thicknesses[0])) not in known:
                known[key] = best_detail(end, end.endurance, key[1], end.fastening.slip_critical != "never")
            details.append(known[key])
        return details

    @cached_property
    def _ranges(self) -> Array:
        return np.array([each.allowed.value * each.area for each in self._details])


def fatigue_check(loads: JointLoads, member: int, detail: FatigueDetail, node: str) -> Check | None:
    """In stress, as the member's own."""
    if not (load := loads.member_cycle(member)).force:
        return None
    stress = load.force / float(detail.area) if detail.area else inf
    return detail.allowed.against(stress, load.combination, position=f"joint {node}")
