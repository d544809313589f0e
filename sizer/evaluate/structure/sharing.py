"""One piece of steel that stands in several plane parts carries the sum of their forces."""

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.model import Member


class Sharing:
    """Stand-ins within one part are different copies of the host, such as the windward and the leeward
    chord, so the worse of them counts. Different parts add.
    """

    def __init__(self, members: list[Member], host: Indices) -> None:
        self._host, self._real = host, host == np.arange(len(host))
        self.shared: Mask = np.bincount(host)[host] > 1  # by member: a host of others, or a stand-in
        parts: dict[tuple[int, str], int] = {}
        part_names = (member.name.partition("/")[0] if member.same_as else "" for member in members)
        keys = zip(host, part_names, strict=True)
        self._part = np.array([parts.setdefault(key, len(parts)) for key in keys], dtype=int)
        self._host_of_part = np.array([row for row, _ in parts], dtype=int)

    def summed(self, values: Array) -> tuple[Array, Array]:
        """Of upper extremes [member, column]: each host's total, and for each member what the other parts add."""
        if self._real.all():
            return values, np.zeros(values.shape)
        # A copy of the host may have no stand-in, so a stand-in never relieves it.
        own = np.maximum(values, np.where(self._real, -np.inf, 0.0)[:, None])
        worst, total = np.full((len(self._host_of_part), values.shape[1]), -np.inf), np.zeros(values.shape)
        np.maximum.at(worst, self._part, own)
        np.add.at(total, self._host_of_part, worst)
        return total, total[self._host] - worst[self._part]

    def with_others(self, axial: Array) -> Array:
        """[member, column]: the force that a member leans with, which includes what other parts put in it."""
        return axial - self.summed(-axial)[1]

    def spread(self, work: Array) -> Array:
        """[member]: the work of a force in it, in every part that its steel stands in."""
        by_part, by_host = np.bincount(self._part, work), np.bincount(self._host, work)
        return work + (by_host[self._host] - by_part[self._part]) / np.bincount(self._part)[self._part]
