"""What the steps of one import share: the export and its joints, the units of the new file, and what must be told."""

import re
from collections import defaultdict
from functools import cached_property
from math import cos, radians, sin

import numpy as np

from sizer.arrays import Array
from sizer.inputs.fields import as_name, written
from sizer.inputs.import_sentences import Doubt
from sizer.inputs.sap2000.records import Export, SapRecord
from sizer.tables.text import quoted
from sizer.units import Quantity, Units


class Job:
    def __init__(self, export: Export) -> None:
        self.export = export
        length, force = export.length or "m", export.force or "kN"
        self.units = (
            Units(length, force, "in", "ksi", "lb") if length in ("in", "ft") else Units(length, force)
        )
        self.notes: list[str] = []  # for the one who imports
        self.doubts: list[str] = []  # for every result, in `not_checked`
        self._left_out: dict[str, dict[str, None]] = defaultdict(dict)
        self._names: dict[tuple[str, str], str] = {}
        self._taken: set[tuple[str, str]] = set()

    @cached_property
    def joints(self) -> dict[str, Array]:
        return {label: _position(row) for label, row in self.export.by("JOINT COORDINATES", "Joint").items()}

    def joint(self, row: SapRecord, field: str = "Joint") -> str:
        if (label := row.name(field)) not in self.joints:
            raise row.error(field, f"there is no joint {quoted(label)}. Export the whole model.")
        return label

    def ends(self, frame: SapRecord) -> tuple[str, str]:
        return self.joint(frame, "JointI"), self.joint(frame, "JointJ")

    def leave_out(self, what: str, name: str) -> None:
        """Record one of a kind of thing that is `Lost`."""
        self._left_out[what][name] = None

    @property
    def not_checked(self) -> list[str]:
        left_out = [Doubt.LOST.about(names, what) for what, names in self._left_out.items()]
        return [*left_out, *map(str, self.doubts)]

    def shown(self, value: float, quantity: Quantity) -> float:
        """In the new file's units, without the noise of conversion."""
        return written(float(f"{value / self.units.factor(quantity):.12g}"), "number", self.units)

    def name(self, kind: str, label: str) -> str:
        """A label without the signs that mean something in a problem file, and unique in its kind."""
        if (kind, label) not in self._names:
            name = stem = as_name(re.sub(r"[*?{}/\x00-\x1f\x7f]", "_", label))
            number = 1
            while (kind, name) in self._taken:
                number += 1
                name = f"{stem} ({number})"
            self._taken.add((kind, name))
            self._names[kind, label] = name
        return self._names[kind, label]


def _position(row: SapRecord) -> Array:
    if row.has("GlobalX"):
        return np.array([row.number(f"Global{axis}", "length") for axis in "XYZ"])
    if row.word("CoordSys", "global") != "global":
        raise row.error(
            "CoordSys", "give the joint in GLOBAL, or export the fields GlobalX, GlobalY and GlobalZ."
        )
    first, height = row.number("X" if row.has("X") else "XorR", "length"), row.number("Z", "length")
    if row.word("CoordType", "cartesian") == "cartesian":
        return np.array([first, row.number("Y", "length"), height])
    turn = radians(row.number("T"))
    return np.array([first * cos(turn), first * sin(turn), height])
