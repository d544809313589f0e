"""How much the steel may weigh in a design of some choices that costs at most a ceiling."""

import numpy as np

from sizer.arrays import Array, Mask, Numbers
from sizer.optimise.bound.ranges import kg_for
from sizer.optimise.bound.whole.influence import Influence


class Weights:
    """In kg of the whole. By group, the profiles weigh from `least` to `least + spare`.

    Weight can relieve a member, as under uplift. But what is not yet spent is one allowance: the groups share `room`,
    and joints and stitch plates load the structure with `extra` at most.
    """

    def __init__(self, influence: Influence, cost: Array, offered: Mask, ceiling: float) -> None:
        """No design costs less than the sum of its `cost` [group, choice]."""
        structure, table, space = influence.structure, influence.table, influence.space
        self._columns, self._factor = influence.columns, structure.weight_factor
        self.least: Array = table.profiles.min(axis=1, where=offered, initial=np.inf)
        self.spare: Array = table.profiles.max(axis=1, where=offered, initial=0.0) - self.least
        for_a_kg = structure.problem.prices.least_for_a_kg
        # What the ceiling buys, once all that is paid beyond the least for a kg is taken off: of profiles, and of all.
        profiles, allowed = (
            kg_for(ceiling - space.shop.least(price - for_a_kg * mass, offered), for_a_kg)
            for price, mass in ((cost, table.profiles), (space.price, space.mass))
        )
        spent = self.least.sum()
        self.room = max(profiles - spent, 0.0)
        # A fittings factor has taken its share of them already.
        self.extra = max(allowed / structure.fittings_factor - spent, 0.0)
        if not space.facts.joints_at_nodes:
            self.extra = min(self.extra, structure.count @ table.most(table.fittings, offered))

    def effects(self, lines: Array, spread: Numbers = 0.0) -> Array:
        """[(least, most), line, combination]: what weight beyond the `least` may add to lines known within `spread`."""
        ends = np.array([-self.most(spread - lines), self.most(spread + lines)])[:, :, None]
        return np.where(self._factor < 0, ends[::-1], ends) * self._factor

    def most(self, lines: Array) -> Array:
        """[line]: the same, upwards and unfactored."""
        groups, extras = (
            np.maximum(lines[:, each], 0) for each in (self._columns.groups, self._columns.extras)
        )
        steepest = groups.max(axis=1, where=self.spare > 0, initial=0.0)
        of_profiles = np.minimum(groups @ self.spare, steepest * self.room)
        return of_profiles + self.extra * extras.max(axis=1, initial=0.0)
