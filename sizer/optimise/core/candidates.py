"""All that a search may choose from, with what each choice costs and weighs."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from sizer.arrays import Array, Indices, Mask
from sizer.evaluate import Structure
from sizer.evaluate.members.candidates import candidate_batches, like_members
from sizer.evaluate.structure.batches import all_choices
from sizer.model import ByMass, Choice, Design
from sizer.optimise.core.charges import SectionCharges
from sizer.optimise.core.shop import ShopRules


@dataclass(eq=False)
class Candidates:
    """A design is `picks`: the number of each group's choice. Searches rank by price, and loads use weight."""

    structure: Structure
    choices: Sequence[tuple[Choice, ...]]  # by group, lightest first
    shop: ShopRules
    price: Array  # [group, choice], without joints and charges; infinite where the choice is not on offer
    mass: Array  # [group, choice], kg without joints
    carried: Array  # [member, choice], kg that load the structure

    @staticmethod
    def of(structure: Structure) -> "Candidates":
        choices = all_choices(structure)
        by_name = dict(zip(structure.group_index, choices, strict=True))
        shop = ShopRules(
            structure.problem.fabrication, by_name, charge=structure.problem.prices.set_up.section
        )
        distinct, like = like_members(structure, choices)
        each, mass, carried = np.zeros((3, len(distinct), shop.width))
        for batch, picks in candidate_batches(structure, choices, members=distinct):
            at = like[batch.members], picks
            each[at] = batch.price(structure.problem.prices)
            mass[at] = batch.mass + batch.fittings
            carried[at] = structure.carried(batch.mass, batch.fittings)
        counts = sparse.csr_array(
            (structure.count, (structure.group_of, like)), (len(choices), len(distinct))
        )
        price = np.where(shop.allowed, counts @ each, np.inf)
        return Candidates(structure, choices, shop, price, counts @ mass, carried[like])

    @property
    def group_of(self) -> Indices:
        return self.structure.group_of

    @property
    def members(self) -> int:
        return len(self.carried)

    @cached_property
    def offered(self) -> Mask:
        return np.isfinite(self.price)

    @cached_property
    def by_mass(self) -> bool:
        """Otherwise a heavier choice may be the cheaper."""
        return self.structure.problem.prices == ByMass()

    @cached_property
    def heft(self) -> Array:
        """[group, choice]: what ranks the choices by weight. Under mass it is the price, with any surcharges."""
        return self.price if self.by_mass else np.where(self.offered, self.mass, np.inf)

    @cached_property
    def has_weight(self) -> bool:
        return bool(self.structure.weight_factor.any())

    def design(self, picks: Indices) -> Design:
        """The members alone."""
        groups = zip(self.structure.groups, self.choices, picks.tolist(), strict=True)
        return Design({group.name: own[pick] for group, own, pick in groups})

    def picks(self, design: Design) -> Indices | None:
        """None unless every group's choice is on offer."""
        picks = []
        for group, own in zip(self.structure.groups, self.choices, strict=True):
            if (choice := design.groups.get(group.name)) is None:
                return None
            rows = self._rows_by_name[id(own)].get((choice.section.name, choice.end_plate), [])
            picks += [row for row in rows if own[row] == choice][:1] or rows[:1]
        found = np.array(picks, dtype=int)
        return found if len(found) == len(self.choices) and self.price_of(found) < np.inf else None

    @cached_property
    def _rows_by_name(self) -> dict[int, dict[tuple[str, float | None], list[int]]]:
        """For each tuple of choices that groups share: its rows, by section and end plate."""
        found: dict[int, dict[tuple[str, float | None], list[int]]] = {}
        for key, own in {id(own): own for own in self.choices}.items():
            rows = found[key] = {}
            for row, choice in enumerate(own):
                rows.setdefault((choice.section.name, choice.end_plate), []).append(row)
        return found

    def lighter_than(self, design: Design) -> dict[int, int]:
        """By group, its next lighter choice. Of a pair's counts of stitch plates, the most: its best chance."""
        lighter = {}
        for group, (own, choices) in enumerate(zip(self.structure.groups, self.choices, strict=True)):
            area = design.groups[own.name].section.weighed_area * (1 - 1e-9)
            if below := bisect_left(choices, area, key=lambda choice: choice.section.weighed_area):
                lighter[group] = below - 1
        return lighter

    def price_of(self, picks: Indices) -> Array:
        """Of designs [..., group], with the charges for their sections."""
        return self.price[np.arange(len(self.price)), picks].sum(axis=-1) + self.shop.paid(picks)

    def least_price(self, offered: Mask) -> float:
        """No design of these choices costs less. Infinite where a group has none."""
        return self.shop.least(self.price, offered)

    def spare(self, offered: Mask, ceiling: float) -> float:
        """The most that a design within the ceiling can spend on choices beyond each group's cheapest."""
        charges = self.shop.least(np.zeros(offered.shape), offered) if self.shop.charges else 0.0
        return ceiling - float(self.price.min(axis=1, where=offered, initial=np.inf).sum()) - charges

    def most_price(self, offered: Mask) -> float:
        """No design of these choices costs more, but for its joints."""
        charges = self.shop.charges.each * len(offered) if self.shop.charges else 0.0
        return float(self.price.max(axis=1, where=offered, initial=0.0).sum()) + charges

    def worth_sharing(self, costs: Array, picks: Indices) -> Mask:
        """[group, choice]: the sections of this design, of a cheap one at these costs, and of one no lighter."""
        charges = self.shop.charges
        assert charges
        no_lighter = np.where(self.mass >= self.mass[np.arange(len(picks)), picks][:, None], costs, np.inf)
        return charges.in_use(picks) | charges.palette(costs) | charges.palette(no_lighter)

    def heaviest(self, offered: Mask) -> Indices:
        """The design of each group's heaviest choice."""
        return np.where(offered, self.heft, -np.inf).argmax(axis=1)


def affordable(price: Array, offered: Mask, ceiling: float, charges: SectionCharges | None = None) -> Mask:
    """Without the choices that exceed the ceiling even where all other groups take their cheapest."""
    price, beyond = charges.floored(np.where(offered, price, np.inf)) if charges else (price, 0.0)
    least = price.min(axis=1, where=offered, initial=np.inf)
    if not np.isfinite(least).all():
        return np.zeros_like(offered)
    return (
        offered
        & np.isfinite(price)
        & (price + beyond - least[:, None] <= ceiling * (1 + 1e-12) - least.sum())
    )


def changed(picks: Indices, group: int, choice: int) -> Indices:
    return np.where(np.arange(len(picks)) == group, choice, picks)
