"""What the steps of one import share: the export, the units of the new file, and what must be told."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from sizer.inputs.fields import as_name, written
from sizer.inputs.import_sentences import Doubt
from sizer.inputs.sap2000.records import Export
from sizer.units import Quantity, Units


@dataclass
class Job:
    export: Export
    units: Units
    notes: list[str] = field(default_factory=list)  # for the one who imports
    doubts: list[str] = field(default_factory=list)  # for every result, in `not_checked`
    _left_out: dict[str, dict[str, None]] = field(default_factory=lambda: defaultdict(dict))
    _names: dict[tuple[str, str], str] = field(default_factory=dict)
    _taken: set[tuple[str, str]] = field(default_factory=set)

    @classmethod
    def of(cls, export: Export) -> "Job":
        length, force = export.length or "m", export.force or "kN"
        american = length in ("in", "ft")
        return cls(export, Units(length, force, "in", "ksi", "lb") if american else Units(length, force))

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
