"""The choices that the joints can hold at all, and the sizes that their lapped members can bear."""

from collections.abc import Collection, Sequence

import numpy as np

from sizer.arrays import Mask
from sizer.evaluate.joints.demands import HeldEnds
from sizer.evaluate.joints.laps import Laps
from sizer.evaluate.joints.loads import JointLoads
from sizer.evaluate.joints.model import JointModel
from sizer.evaluate.members.candidates import candidate_batches
from sizer.evaluate.structure.batches import batches
from sizer.model import PASS_LIMIT, Choice, Design


class Screen:
    """A lap's moment and a joint's fatigue may ask for several times the steel that the member alone needs."""

    def __init__(self, model: JointModel, choices: Sequence[tuple[Choice, ...]]) -> None:
        self.model, self.structure = model, model.structure
        self.shape = len(choices), max(map(len, choices))
        offered = candidate_batches(self.structure, choices) if model.asking else ()
        self.held = [(model.held(batch), picks) for batch, picks in offered]
        self._last: tuple[JointLoads, Mask] | None = None

    def passing(self, loads: JointLoads, wanted: Mask | None = None) -> Mask:
        """[group, choice]: under these forces. Where some are `wanted`, the others may pass unseen."""
        if self._last is None or self._last[0] is not loads:
            ratios, laps = np.zeros(self.shape), Laps(self.structure, loads)
            for held, picks in self.held:
                at = self.structure.group_of[held.batch.members], picks
                np.maximum.at(ratios, at, held.least_ratios(laps, None if wanted is None else wanted[at]))
            self._last = loads, ratios <= PASS_LIMIT
        return self._last[1]

    def of_choices(self, loads: JointLoads, wanted: Mask) -> dict[tuple[str, int, int], float]:
        """`Offers.limits`."""
        limits, laps = dict[tuple[str, int, int], float](), Laps(self.structure, loads)
        for held, picks in self.held:
            groups = self.structure.group_of[held.batch.members]
            chosen = wanted[groups, picks].tolist()
            ends = HeldEnds(held.batch, [end for end in held.lapped if chosen[end.pair]])
            for each, size in ends.limits(laps):
                key = each.hold.joint, int(groups[each.pair]), int(picks[each.pair])
                limits[key] = min(limits.get(key, size), size)
        return limits

    def of_design(
        self, loads: JointLoads, design: Design, joints: Collection[str]
    ) -> dict[str, tuple[float, str]]:
        """`Site.limits`, for these joints at least."""
        structure, limits = self.structure, dict[str, tuple[float, str]]()
        if not (self.model.asking and joints):
            return limits
        members = np.unique([structure.member_index[m] for j in joints for m in self.model.joints[j].members])
        groups, picks = np.unique(structure.group_of[members], return_inverse=True)
        choices = [design.groups[structure.groups[group].name] for group in groups]
        laps = Laps(structure, loads)
        lengths = loads.response.buckling_lengths if loads.response else None
        for batch in batches(structure, members, choices, picks, lengths):
            for (pair, hold), size in self.model.held(batch).limits(laps):
                limit = size, structure.members[batch.members[pair]].name
                limits[hold.joint] = min(limits.get(hold.joint, limit), limit)
        return limits
