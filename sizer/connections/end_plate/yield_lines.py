"""The bending strength of a moment end plate, by the yield lines of AISC Design Guides 16 and 39."""

from dataclasses import dataclass, replace

import numpy as np

from sizer.arrays import Numbers
from sizer.codes import JointRules
from sizer.connections.end_plate.records import EndPlateDesign
from sizer.connections.parts.rule import numbers, sizes
from sizer.messages import Message
from sizer.model import Material, Strength
from sizer.sections import Section

NO_PRYING = 1.1  # a plate this much stronger than its load lifts off without prying
_OVERHANG = 25.4  # of the plate's width over the flange's, as far as it counts
_FLUSH = 0.8  # γr, which keeps a flush plate stiff enough for a rigid joint


@dataclass(frozen=True)
class YieldLines:
    """The plate turns about the middle of the pressed flange, from which every height is measured."""

    beam: Section
    design: EndPlateDesign
    to_flange: Numbers  # pfi, from the first row inside the pulled flange
    rows: Numbers  # inside that flange, that count

    @property
    def first(self) -> Numbers:
        return self.beam.h - 1.5 * self.beam.tf - self.to_flange

    @property
    def outer(self) -> Numbers:
        """The height of the row beyond the flange; 0 in a flush plate."""
        return (self.beam.h - self.beam.tf / 2 + self.design.extension) * np.greater(self.design.extension, 0)

    @property
    def inner(self) -> Numbers:
        """The sum of the heights of the rows inside the flange."""
        return self.rows * (self.first - (self.rows - 1) * self.design.pitch / 2)

    @property
    def parameter(self) -> Numbers:
        """Yp. Rows far apart fold one by one, and close ones as a group."""
        design, first = self.design, self.first
        width, gauge = np.minimum(design.width, self.beam.b + _OVERHANG), design.gauge
        reach = np.sqrt(width * gauge) / 2
        near, rise = np.clip(self.to_flange, 1e-6, reach), (self.rows - 1) * design.pitch

        def side(height: Numbers, distance: Numbers) -> Numbers:
            """Of the folds between a row and the line that bounds them, this far above or below it."""
            return height * (width / (2 * distance) + 2 * distance / gauge)

        last = first - rise
        together = side(last, reach) + rise * (1.5 * first + 0.5 * last) / gauge + gauge / 2
        apart = side(first, reach) + 2 * side(self.inner - first, reach)
        beyond = width / 2 * np.maximum(self.outer / np.maximum(design.extension, 1e-6) - 0.5, 0)
        return side(first, near) + np.minimum(together, apart) + beyond

    def strength(self, rules: JointRules, steel: Material) -> Strength:
        share, thickness = np.where(self.outer > 0, 1.0, _FLUSH), self.design.thickness
        parameter = self.parameter
        plate = rules.plate_bending(steel, share * thickness**2 * parameter)
        clause, formula = Message("AISC Design Guide 39, yield lines"), f"{plate.formula}; Z = γr·t²·Yp"
        terms = plate.terms + numbers(γr=share) + sizes(t=thickness, Yp=parameter)
        return replace(plate, clause=clause, formula=formula, terms=terms, recalled=True)
