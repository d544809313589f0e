"""The tables of options that a search has needed so far. One serves every node and round that has such an end."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array
from sizer.connections.gusset.end import End
from sizer.connections.gusset.fatigue import fatigue_strengths
from sizer.connections.gusset.options import Options, Packed, limited, tabulate
from sizer.connections.gusset.plate import buckling_strengths
from sizer.connections.gusset.stack import form_of

_KEPT_BYTES = 200e6
_STACKED = 32  # ends. More are no quicker


class Wanted(NamedTuple):
    """An end in its joint."""

    end: End
    fillers: Array  # by plate
    free: float | None  # a strut's gusset is unbraced for at least this in front of it
    gripped: bool  # the bolts are slip-critical, for fatigue
    bolt: float = 0.0  # see `Packed`
    longest: float = inf


class _Key(NamedTuple):
    """None: the table leaves that limit out."""

    end: End
    plates: tuple[float, ...]
    gripped: bool | None = None
    free: float | None = None


class Stock:
    def __init__(self) -> None:
        self._kept: dict[_Key, Options] = {}  # in the order of their last use
        self._bytes = 0
        self._shares: dict[Hashable, Array | None] = {}

    def options(self, wanted: Sequence[Wanted], plates: tuple[float, ...]) -> list[Packed]:
        """For one place at a node. Those that are new are worked out together."""
        keys = [
            _Key(end, plates, gripped if end.endurance else None, free and 10 * (free // 10))
            for end, _, free, gripped, *_ in wanted
        ]
        tables = zip(self._tables(keys), wanted, strict=True)
        return [
            Packed(table, each.fillers, self._kept_shear(each.end, each.fillers), each.bolt, each.longest)
            for table, each in tables
        ]

    def _tables(self, keys: list[_Key]) -> list[Options]:
        found = {key: self._kept[key] for key in keys if key in self._kept}
        alike: dict[Hashable, list[_Key]] = defaultdict(list)
        for key in dict.fromkeys(key for key in keys if key not in found):
            alike[form_of(key.end), key.gripped, key.free is None].append(key)
        for new in alike.values():
            for start in range(0, len(new), _STACKED):
                some = new[start : start + _STACKED]
                found.update(zip(some, self._made(some), strict=True))
        for key, table in found.items():
            self._bytes += 0 if self._kept.pop(key, None) else _bytes(table)
            self._kept[key] = table
        while self._bytes > _KEPT_BYTES:
            self._bytes -= _bytes(self._kept.pop(next(iter(self._kept))))
        return [found[key] for key in keys]

    def _made(self, keys: list[_Key]) -> list[Options]:
        _, plates, gripped, free = keys[0]
        if free is not None:
            tables = self._tables([key._replace(free=None) for key in keys])
            return limited(tables, buckling_strengths, np.array([key.free for key in keys]))
        if gripped is not None:
            tables = self._tables([key._replace(gripped=None) for key in keys])
            return limited(
                tables, lambda each, plate, _: fatigue_strengths(each, plate, gripped), np.zeros(len(keys))
            )
        return tabulate([key.end for key in keys], plates)

    def _kept_shear(self, end: End, fillers: Array) -> Array | None:
        """[plate]: the most that any bolt keeps of its shear strength. None: all of it."""
        if (key := (id(end.fastening), end.bolted, end.planes, fillers.tobytes())) not in self._shares:
            bolts, packed = (
                map(end.bolt, end.fastening.diameters if end.bolted else ()),
                np.append(0.0, fillers),
            )
            strengths = (
                np.asarray(end.rules.bolt_shear(bolt, end.planes, 0.0, packed).value) for bolt in bolts
            )
            shares = np.max([each[1:] / each[0] for each in strengths] or [1.0], axis=0)
            self._shares[key] = shares if np.min(shares) < 1 else None
        return self._shares[key]


def _bytes(table: Options) -> int:
    """At most, as tables share all but their capacities."""
    return table.capacity.nbytes + table.price.nbytes + table.figures.nbytes + table.sizes.nbytes
