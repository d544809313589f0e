"""The choices that a joint can hold at all, and the plates that are thin enough for them."""

from collections.abc import Sequence

import numpy as np

from sizer.arrays import Mask
from sizer.evaluate.joints.demands import HeldEnds
from sizer.evaluate.joints.laps import Laps
from sizer.evaluate.joints.loads import JointLoads
from sizer.evaluate.joints.model import JointModel
from sizer.evaluate.members.candidates import candidate_batches
from sizer.model import PASS_LIMIT, Choice


class Screen:
    """A lap's moment and a joint's fatigue may ask for several times the steel that the member alone needs."""

    def __init__(self, model: JointModel, choices: Sequence[tuple[Choice, ...]]) -> None:
        self.structure = model.structure
        self.shape = len(choices), max(map(len, choices))
        batches = candidate_batches(self.structure, choices) if model.asks_of_members else ()
        self.held = [(model.held(batch), picks) for batch, picks in batches]
        self._last: tuple[JointLoads, Mask] | None = None

    def passing(self, loads: JointLoads) -> Mask:
        """[group, choice]: under these forces."""
        if self._last is None or self._last[0] is not loads:
            ratios, laps = np.zeros(self.shape), Laps(loads)
            for held, picks in self.held:
                groups = self.structure.group_of[held.batch.members]
                np.maximum.at(ratios, (groups, picks), held.least_ratios(laps))
            self._last = loads, ratios <= PASS_LIMIT
        return self._last[1]

    def thickest(self, loads: JointLoads, wanted: Mask) -> dict[tuple[str, int, int], float]:
        """By node, group and wanted choice, where some plate in stock is too thick for a lapped member."""
        limits, laps = dict[tuple[str, int, int], float](), Laps(loads)
        for held, picks in self.held:
            groups = self.structure.group_of[held.batch.members]
            chosen = wanted[groups, picks].tolist()
            for each, plate in HeldEnds(
                held.batch, [end for end in held.lapped if chosen[end.pair]]
            ).thickest(laps):
                key = each.node.name, int(groups[each.pair]), int(picks[each.pair])
                limits[key] = min(limits.get(key, plate), plate)
        return limits
