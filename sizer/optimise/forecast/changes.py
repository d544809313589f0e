"""The full check's limits as rows of the selection model: how each would change, group by group."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sizer.arrays import Array, Indices, Mask, largest_rows
from sizer.evaluate import Assessment
from sizer.evaluate.limits.deflection import deflections
from sizer.evaluate.structure.sensitivities import STIFFNESSES, Sensitivities, Target
from sizer.model import Choice
from sizer.optimise.forecast.checked import Frozen, FullCheck, further_ratio
from sizer.optimise.forecast.modes import SidewaysRows

_PLACES = 3  # of each limit on nodes; a limit on members has its worst member of each group
_WATCHED = 0.8  # a sideways mode with a greater ratio becomes a row
_MODES = 20
_STIFFEST = 100.0
_LEAST_SHARE = 0.2  # of a force, that one group's change may leave
_DOUBT = 0.02  # of the first guess at a further check's exponents, against the designs that were tried
_PLATE_POWERS = np.array([1, 1, 3, 3])  # of its thickness, by stiffness


class Watch:
    """A place or a mode that was once the worst stays watched, so that the search does not trade one for another."""

    def __init__(self, space: FullCheck) -> None:
        self.space, self.modes = space, list[Array]()
        self._places: dict[tuple[int, int, int, int], None] = {}
        self._sideways = SidewaysRows(space)
        self._figures = np.stack([*map(space.figure, STIFFNESSES), space.plates()], axis=2)

    def about(self, found: Assessment, forces: bool) -> "Changes":
        """Without `forces`, those stay frozen, and the rest is reciprocal: so it holds best for a distant design."""
        space, structure = self.space, self.space.structure
        frozen, (targets, allowed), sway = space.frozen(found), self._targets(found), found.sway
        if sway := sway if sway and sway.check.ratio > _WATCHED and not sway.is_mechanism else None:
            work = structure.sharing.spread(self._sideways.slopes(sway, found.sized))
            targets.insert(
                0, Target(sway.column, work=work / structure.multiplier[sway.column] / structure.aim)
            )
        ask, rows = found.response.sensitivities, None
        if structure.dimension and (forces or targets or found.response.checks):
            if ask is None:
                ask = space.judge.frame.respond(found.design, details=False, linear=True).sensitivities
                space.judge.analyses += 1
            assert ask
            rows = ask(targets, frozen.own if forces else None)
        own = np.array([_figures(found.design.groups[group.name]) for group in structure.groups])
        growth = self._figures / np.where(own > 0, own, np.nan)[:, None]
        growth = np.where(growth > 0, growth, 1.0)
        changes = Changes(
            self, frozen, rows, allowed, growth, found.sized.carried, self._further(found, growth[:, :, 0])
        )
        if sway and rows:
            row = self._sideways.row(sway)
            row[space.offered] += changes.of(rows.take(slice(1)), *np.nonzero(space.offered))[0]
            self._add_mode(np.clip(row, -_STIFFEST, _STIFFEST), space.picks(found.design))
            rows = rows.take(slice(1, None))
        if rows and not forces:
            rows = rows._replace(spread=np.ones(rows.spread.shape))
        return replace(changes, found=rows)

    def _add_mode(self, row: Array, picks: Indices | None) -> None:
        """An earlier row that makes more of this design than its own lowest mode does has erred, and gives way."""
        for each in self.modes if picks is not None else ():
            at = np.arange(len(row)), picks
            each -= max(each[at].sum() - max(row[at].sum(), 1.0), 0.0) / len(row)
        self.modes = [*self.modes, row][-_MODES:]

    def _targets(self, found: Assessment) -> tuple[list[Target], Array]:
        """With what each may deflect by."""
        structure = self.space.structure
        limits = structure.problem.deflection_limits
        tables = [deflections(structure, found.response, limit) for limit in limits]
        for number, (limit, (moves, allowed, _)) in enumerate(zip(limits, tables, strict=True)):
            worst = np.argsort(-moves.max(axis=(1, 2), initial=0.0) / allowed, kind="stable")
            if limit.members:
                groups = structure.group_of[[structure.member_index[limit.members[row]] for row in worst]]
                worst = worst[np.unique(groups, return_index=True)[1]]
            for row in (worst if limit.members else worst[:_PLACES]) if moves.size else ():
                axis, column = np.unravel_index(moves[row].argmax(), moves[row].shape)
                self._places[number, int(row), int(axis), int(column)] = None
        targets = []
        for number, row, axis, column in self._places:
            limit, combination = limits[number], tables[number][2][column]
            if limit.members:
                targets.append(Target(combination, member=structure.member_index[limit.members[row]]))
            else:
                targets.append(Target(combination, structure.node_index[limit.nodes[row]], limit.axes[axis]))
        return targets, np.array([tables[number][1][row] for number, row, *_ in self._places])

    def _further(self, found: Assessment, growth: Array) -> list[Array]:
        """A check of the whole that gives no derivatives is fitted to the designs tried, as a power of each area."""
        if not 0 < (ratio := further_ratio(found)) < np.inf:
            return []
        logs, tried = (
            np.log(growth),
            [each for each in self.space.tried.values() if 0 < each.further < np.inf],
        )
        moves = np.reshape([each.own(logs) for each in tried], (-1, len(logs)))
        guess = -found.group_mass / found.group_mass.sum()
        missed = np.log([each.further / ratio for each in tried]) - moves @ guess
        near = moves.T / (0.1 + np.abs(moves).sum(axis=1)) ** 2
        powers = guess + np.linalg.solve(near @ moves + _DOUBT * np.eye(len(logs)), near @ missed)
        return [powers[:, None] * logs + np.log(ratio) / len(logs)]


@dataclass(frozen=True)
class Changes:
    """About one design."""

    watch: Watch
    frozen: Frozen
    found: Sensitivities | None
    allowed: Array  # [target]
    growth: Array  # [group, choice, figure]: each stiffness, and then the end plates' thickness, over its own
    carried: Array  # [member]
    further: list[Array]

    def rows(self, window: Mask) -> Array:
        """[row, choice in the window]: a design keeps a row where its choices' entries sum to at most 0.

        For this design they sum to about the row's ratio - 1. The forces' rows are logarithms of the ratios.
        """
        group, choice = np.nonzero(window)
        groups = len(window)
        rows = [each[window] - 1 / groups for each in self.watch.modes] + [
            each[window] for each in self.further
        ]
        if (found := self.found) is None:
            return np.reshape(rows, (-1, len(group)))
        change = self.of(found, group, choice)
        whole = np.count_nonzero(found.part < 0)
        limit = np.append(self.allowed, np.ones(whole - len(self.allowed)))[:, None]
        rows += list((change[:whole] + found.value[:whole, None] / groups) / limit - 1 / groups)
        forces = np.log(np.maximum(1 + change[whole:] / found.value[whole:, None], _LEAST_SHARE))
        forces += (self._owner[whole:, None] == group) * np.log(
            np.clip(self._strengths[:, choice], 1e-3, 1e3)
        )
        return np.vstack([np.reshape(rows, (-1, len(group))), forces])

    def of(self, found: Sensitivities, group: Indices, choice: Indices) -> Array:
        """[row, i]: where `group[i]` alone takes `choice[i]`."""
        space, change = self.watch.space, self._by_stiffness(found, group, choice)
        if found.weight.any():
            heavier = space.carried - self.carried[:, None]
            for each in np.unique(group).tolist():
                members = space.structure.members_of[each]
                change[:, group == each] += (
                    found.weight[:, members] @ heavier[members][:, choice[group == each]]
                )
        return change

    @cached_property
    def unmoved(self) -> Array:
        """[group, choice]: the largest of the ratios that no row stands for."""
        modelled = np.isin(np.arange(len(self.growth)), self._owner)
        return np.where(modelled[:, None], self.frozen.fixed, self.frozen.ratios)

    @cached_property
    def alone(self) -> Array:
        """[group, choice]: its own largest ratio where no other group changes, but for its weight."""
        ratios, choice = self.unmoved.copy(), np.arange(self.growth.shape[1])
        for group in np.unique(self._owner[self._owner >= 0]).tolist():
            assert self.found
            own = self.found.take(self._owner == group)
            drawn = 1 + self._by_stiffness(own, group + 0 * choice, choice) / own.value[:, None]
            strengths = self._strengths[self._owner[self._owner >= 0] == group]
            ratios[group] = np.maximum(
                ratios[group], (strengths * np.maximum(drawn, _LEAST_SHARE)).max(axis=0)
            )
        return ratios

    @cached_property
    def _owner(self) -> Indices:
        """[row]: the group whose force it is, or -1."""
        space, part = self.watch.space, self.found.part if self.found else np.zeros(0, dtype=int)
        return np.where(part < 0, -1, space.group_of[part % space.members])

    def _by_stiffness(self, found: Sensitivities, group: Indices, choice: Indices) -> Array:
        growth = self.growth[group, choice]
        change = found.change(group, growth[:, :-1])
        if (growth[:, -1] != 1).any():
            change += found.change(len(self.growth) + group, growth[:, -1:] ** _PLATE_POWERS)
        return change

    @cached_property
    def _strengths(self) -> Array:
        """[row of forces, choice], at frozen forces. A group's worst row stands for its parts without one too."""
        assert self.found
        space, by_part, forces = self.watch.space, self.frozen.by_part, self._owner >= 0
        part, level = self.found.part[forces], self.found.value[forces]
        ratios, group_of = by_part[part] * level[:, None], np.tile(space.group_of, 2)
        rest, others = np.zeros(space.price.shape), np.setdiff1d(np.arange(len(by_part)), part)
        np.maximum.at(rest, group_of[others], by_part[others])
        worst = largest_rows(group_of[part], level * self.frozen.own[part])
        ratios[worst] = np.maximum(ratios[worst], rest[group_of[part[worst]]])
        return ratios


def _figures(choice: Choice) -> list[float]:
    return [*(getattr(choice.section, name) for name in STIFFNESSES), choice.end_plate or 1.0]
