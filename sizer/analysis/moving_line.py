"""The stations of piecewise-linear influence lines, and loads between them as loads at them."""

import numpy as np
from scipy import sparse

from sizer.arrays import Array, Indices, Mask

SAME_PLACE = 1e-5  # mm

# At a jump a load stands just after it or just before it. EXACTLY keeps loads on both ends of the path.
AFTER, BEFORE, EXACTLY = 1, -1, 0


class InfluenceLine:
    """Stations in rising order. A line may jump at a repeated station, and is zero off the path."""

    def __init__(self, stations: Array) -> None:
        self.stations = stations
        self.length = float(stations[-1])
        self.widths = np.diff(stations)
        self._jumps = np.unique([0.0, *stations[:-1][self.widths <= SAME_PLACE], self.length])

    def locate(self, places: Array, sides: Indices | int) -> tuple[Indices, Array, Mask]:
        """Each place's segment, its fraction of the way along that, and whether it is on the path."""
        way = np.where(sides == EXACTLY, np.sign(self.length / 2 - places), sides)
        found = np.searchsorted(self.stations, places + 2 * SAME_PLACE * way) - 1
        segment = np.minimum(np.maximum(found, 0), len(self.widths) - 1)
        fraction = (places - self.stations[segment]) / np.maximum(self.widths[segment], SAME_PLACE)
        return segment, np.clip(fraction, 0.0, 1.0), found == segment

    def lever(self, places: Array, sides: Indices | int, loads: Array | float = 1.0) -> sparse.csr_array:
        """The lever rule: [row, station] loads from [row, axle] loads and places."""
        rows, axles = places.shape
        columns, shares = self._shares(places, sides, loads)
        starts = np.arange(rows + 1) * 2 * axles
        matrix = sparse.csr_array((shares.ravel(), columns.ravel(), starts), (rows, len(self.stations)))
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
        return matrix

    def levered(self, places: Array, sides: Indices, loads: Array) -> Array:
        """As `lever`, in a dense array."""
        (columns, shares), count = self._shares(places, sides, loads), len(self.stations)
        cells = columns + count * np.arange(len(places))[:, None, None]
        return np.bincount(cells.ravel(), shares.ravel(), len(places) * count).reshape(-1, count) * 1.0

    def _shares(self, places: Array, sides: Indices | int, loads: Array | float) -> tuple[Indices, Array]:
        segment, fraction, on = self.locate(places, sides)
        shares = np.stack([1 - fraction, fraction], -1) * (on * loads)[..., None]
        return np.stack([segment, segment + 1], -1), shares

    def spread(self, start: Array, end: Array) -> Array:
        """[row, station] loads from a unit load between two fractions of each [row, segment]."""
        loaded = np.maximum(end - start, 0.0) * self.widths
        far = loaded * (start + end) / 2
        weights = np.zeros((len(loaded), len(self.stations)))
        weights[:, :-1] = loaded - far
        weights[:, 1:] += far
        return weights

    def fractions(self, places: Array) -> Array:
        """[place, segment]: how much of each segment lies before each place."""
        return np.clip((places[:, None] - self.stations[:-1]) / np.maximum(self.widths, SAME_PLACE), 0.0, 1.0)

    def breakpoints(self, offsets: Array) -> Array:
        """The places of a train's front that put some point, at these offsets behind it, on a station."""
        return distinct(self.stations[:, None] + offsets)

    def with_sides(self, places: Array) -> tuple[Indices, Indices]:
        """Rows of [row, axle] places, each once for every side that gives a different effect."""
        nearest = np.searchsorted((self._jumps[:-1] + self._jumps[1:]) / 2, places)
        on_jump = np.abs(places - self._jumps[nearest]) <= SAME_PLACE
        at_start, at_end = (np.abs(places - end) <= SAME_PLACE for end in (0.0, self.length))
        wanted = np.stack([np.ones(len(places), bool), on_jump.any(1), at_start.any(1) & at_end.any(1)], 1)
        rows, kinds = np.nonzero(wanted)
        return rows, np.array([AFTER, BEFORE, EXACTLY])[kinds]


def distinct(places: Array) -> Array:
    """Sorted, without those that differ only by rounding."""
    ordered = np.sort(places, axis=None)
    return ordered[np.diff(ordered, prepend=-np.inf) > SAME_PLACE / 10]


def positive_part(first: Array, last: Array) -> tuple[Array, Array]:
    """The fractions between which a straight line from `first` to `last` is above zero."""
    crossing = np.divide(first, first - last, out=np.zeros(first.shape), where=(first > 0) != (last > 0))
    return np.where(first > 0, 0.0, crossing), np.where(last > 0, 1.0, crossing)


def area(first: Array, last: Array, positive_only: bool) -> Array:
    """Under a straight line of unit width."""
    if not positive_only:
        return (first + last) / 2
    start, end = positive_part(first, last)
    return (end - start) * (np.maximum(first, 0.0) + np.maximum(last, 0.0)) / 2
