"""The floor of a gusset that must clear members of other groups, by how deep those are."""

from math import inf

import numpy as np

from sizer.arrays import Mask
from sizer.connections.gusset.model import GussetModel
from sizer.connections.gusset.node import Node
from sizer.connections.kind import Floor, Offers, Stop

_LIGHT = 1.08  # of the least area on offer
_DEEPER = 1.15  # than the shallowest, to be worth a floor of its own


def deep_obstacles(model: GussetModel, node: Node, offers: Offers) -> dict[int, Mask]:
    """By group: the choices that are as deep as its light ones, where it also has much shallower ones."""
    deep = {}
    for group, member in {
        model.setting.group[arm.member]: arm.member for arm in node.arms if not arm.fixed
    }.items():
        if not len(choices := np.flatnonzero(offers.wanted[group])):
            continue
        sections = [offers.choices[group][choice].section for choice in choices]
        areas, depths = np.array([(each.area, model.depth_in_the_way(member, each)) for each in sections]).T
        if (usual := depths[areas <= _LIGHT * areas.min()].min()) > _DEEPER * depths.min():
            deep[group] = np.isin(np.arange(offers.wanted.shape[1]), choices[depths >= usual])
    return deep


class FloorByDepth(Floor):
    """Each set of columns is a case. In the first all these groups are deep, and in each other one of them is not."""

    def __init__(self, if_deep: Floor, always: Floor, deep: dict[int, Mask], offered: Mask) -> None:
        self._cases, self.groups = [if_deep, *[always] * len(deep)], [*always.groups, *deep]
        self._barred = []
        for case, (group, own) in enumerate(deep.items(), 1):
            allowed = np.tile(offered[group, :, None], len(self._cases))
            allowed[:, 0], allowed[:, case] = own, offered[group] & ~own
            self._barred.append(np.where(allowed, 0.0, inf).repeat(always.tables[0].shape[1], axis=1))
        self._gather()

    def refine(self, wanted: Mask, stop: Stop) -> None:
        for floor in self._cases[:2]:
            floor.refine(wanted, stop)
        self._gather()

    def _gather(self) -> None:
        self.tables = [
            *map(np.hstack, zip(*(each.tables for each in self._cases), strict=True)),
            *self._barred,
        ]
