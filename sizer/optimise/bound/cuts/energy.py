"""Energy cuts: rows, linear in the choices, that every passing design keeps. See docs/bounds.md."""

from typing import Any, NamedTuple

import numpy as np
from scipy.linalg.lapack import dpotrf, dtrtrs

from sizer.arrays import Array, Indices
from sizer.optimise.bound.cuts.model import Box, Cut, Mixture, Model

# A mixture that is one design is blurred this much, so that the best cut for it is finite.
_BLUR = 1e-5
_RIDGE = 1e-9
_LINES = 16  # the most that join the mix at a time
_ROUND_OFF = 1e-9  # of a cut's terms, by which it is eased
_UNBALANCED = 1e-9  # of the largest virtual force


class Fields(NamedTuple):
    """What a cut is made of. `forces` balance the mix of displacement limits less the state's load."""

    moved: Array  # [free direction]: any displacement
    forces: Array  # [bar]
    allowed: float  # what the mix of displacement limits allows
    guess: Array  # [free direction]: any displacement, best the state's own


def energy_cut(box: Box, state: int, carried: Array, fields: Fields) -> Cut:
    """With e the elongations of any design, d those of `moved` and n the `forces`, virtual work gives

        Σ (k e² + (n − k d) e) + loads · moved = the mix of displacements <= allowed.

    Each term is no less than its least over the elongations that the member's choice may bear.
    `carried` is the members' weight that the forces balance.
    """
    model, member, stiffness = box.model, box.member, box.stiffness
    stretched, factor = model.stretch @ fields.moved, model.weight_factor[state]
    longest, shortest = box.limits(state)

    def least(slope: Array) -> Array:
        elongation = np.minimum(np.maximum(slope / (-2 * stiffness), -shortest), longest)
        return (stiffness * elongation + slope) * elongation

    slope = fields.forces[member] - stiffness * stretched[member]
    springs = (fields.forces[model.members :] - model.springs * stretched[model.members :], model.springs)
    fixed: list[Any] = [model.loads[:, state] @ fields.moved, -fields.allowed]
    if not factor:
        terms = least(slope)
        fixed.append(-(springs[0] ** 2 / springs[1]).sum() / 4)
    else:
        # Another weight needs other forces. Their work is linear in the weight on the guessed elongations;
        # on the rest it is taken at the worse end of their range.
        ends, guessed = factor * (model.influence @ carried - box.weight_forces), model.stretch @ fields.guess
        terms = (least(slope + ends[:, member]) - (ends * guessed)[:, member]).min(axis=0)
        on_moved, on_guess = factor * (np.array([fields.moved, fields.guess]) @ model.weight)
        terms += box.carried * (on_moved - on_guess)[member]
        ends, guessed = ends[:, model.members :], guessed[model.members :]
        fixed.append((-((springs[0] + ends) ** 2) / springs[1] / 4 - ends * guessed).min(axis=0).sum())
        fixed.append(carried @ on_guess)
    values = box.total(terms)
    floor = box.least(values)
    ease = _ROUND_OFF * (np.abs(floor).sum() + sum(map(abs, fixed)))
    return Cut(box.columns, values - floor[box.group], float(ease - sum(fixed) - floor.sum()))


class _Averaged:
    """The truss with one stiffness for each bar, under the states' loads."""

    def __init__(self, model: Model, stiffness: Array, loads: Array) -> None:
        self._model = model
        self.solve = model.space.linear.truss.factorise(stiffness).solve
        self.stiffness = np.concatenate([stiffness, model.springs])
        self.moved = self.solve(loads)
        self._scale = np.concatenate([stiffness, np.ones(model.observer.shape[0])])  # [line]
        self.response = self._scale[:, None] * (model.observer @ self.moved)[model.observed]  # [line, state]

    def yielding(self, lines: Indices) -> Array:
        """[i, j]: the response of `lines[i]` to a price on `lines[j]`. A price on a force is a misfit."""
        scale = self._scale[lines]
        loads = self._model.unit_loads(lines) * scale
        misfit = (lines[:, None] == lines) * (scale * (lines < self._model.members))
        return loads.T @ self.solve(loads) - misfit


class Separator:
    """Finds the cuts that a mixture of designs breaks most.

    The cuts of one state confine its response to an ellipsoid, whose width is the difference between the
    truss of mean stiffnesses and the softer one of mean flexibilities. The best mix of limits is the normal
    at the nearest response that keeps them all. A *line* is a member's force, its elongation, or a watched
    displacement; a *limit* is a line's high side or, numbered after all those, its low side.
    """

    def __init__(self, box: Box, mixture: Mixture) -> None:
        self.box, self.mixture = box, mixture
        model = self.model = box.model
        self._loads = model.loads_with(mixture.carried)
        stiff = self._stiff = _Averaged(model, mixture.stiffness * (1 + _BLUR), self._loads)
        soft = self._soft = _Averaged(model, (1 - _BLUR) / mixture.flexibility, self._loads)
        self._lines, centre = len(model.observed), (stiff.response + soft.response) / 2
        self._radius = (self._loads * (soft.moved - stiff.moved)).sum(axis=0) / 2
        limits = np.concatenate([mixture.force, mixture.elongation, model.allowed], axis=1)
        # The unit of each limit. A member that takes no compression has a limit of next to nothing.
        self._units = np.maximum(limits, 0.1 * limits[::-1]).reshape(2 * self._lines, -1)
        self._limits = limits.reshape(2 * self._lines, -1)
        self._excess = (np.concatenate([centre, -centre]) - self._limits) / self._units

    def cuts(self, most: int, tolerance: float) -> list[tuple[Cut, float]]:
        """For the most promising states, each cut that is broken by more than this ratio, and its unit."""
        worst, misses = self._excess.max(axis=0), self.model.misses
        broken = np.flatnonzero(worst > tolerance)
        found: list[tuple[Cut, float]] = []
        for state in broken[np.argsort(-(worst / (1 + misses))[broken])[: 2 * most]].tolist():
            cut = self._cut(state, tolerance)
            misses[state] = 0 if cut else misses[state] + 1
            found += [cut] if cut else []
            if len(found) == most:
                break
        return found

    def _mix(self, state: int, tolerance: float) -> tuple[Indices, Array, float] | None:
        """The limits that the nearest response meets, their weights in ratios, and the width in that direction.

        Only those of the state's last mix and the most broken others are tried: the mix ripens from cut to cut.
        """
        unit, excess = self._units[:, state], self._excess[:, state]
        last = self.model.leading.get(state, np.zeros(0, dtype=int))
        others = excess.copy()
        others[last] = 0.0
        broken = np.flatnonzero(others > tolerance)
        limits = np.concatenate([last, broken[np.argsort(-excess[broken])[:_LINES]]])
        signs = np.where(limits < self._lines, 1.0, -1.0) / unit[limits]
        stiff, soft = (each.yielding(limits % self._lines) for each in (self._stiff, self._soft))
        gram = (soft - stiff) / 2 * signs * signs[:, None]
        mix = _nearest(gram, excess[limits])
        if mix is None:
            self.model.leading.pop(state, None)
            return None
        self.model.leading[state] = limits[mix > 0]
        return limits[mix > 0], mix[mix > 0], float(mix @ gram @ mix)

    def _cut(self, state: int, tolerance: float) -> tuple[Cut, float] | None:
        model, members, stiff, soft = self.model, self.model.members, self._stiff, self._soft
        radius, own = self._radius[state], self._loads[:, state]
        if radius <= 0 or (found := self._mix(state, tolerance)) is None:
            return None
        limits, mix, width = found
        if mix @ self._excess[limits, state] - np.sqrt(max(width, 0.0) * radius) <= tolerance * mix.sum():
            return None
        # Any scale gives a valid cut; this one makes it touch the ellipsoid. It is held near the scale of the
        # state's energy, as a determinate force has no width at all.
        energy = own @ stiff.moved[:, state]
        mix = mix * np.sqrt(radius / max(width, radius * (mix.sum() / (1e4 * energy)) ** 2))
        prices = np.bincount(limits, mix / self._units[limits, state], 2 * self._lines).reshape(2, -1)
        net, (misfit, pull), load = prices[0] - prices[1], np.zeros((2, model.bars)), np.zeros(len(own))
        misfit[:members], pull[:members], load[model.space.watched] = np.split(net, [members, 2 * members])
        moved, yielded = (
            each.solve(load + model.balance @ (pull + each.stiffness * misfit)) for each in (stiff, soft)
        )
        moved, yielded = moved + stiff.moved[:, state], yielded - soft.moved[:, state]
        forces = soft.stiffness * (model.stretch @ yielded - misfit) - pull
        if not np.abs(model.balance @ forces - load + own).max() <= _UNBALANCED * np.abs(forces).max():
            return None
        allowed = float((prices[:, 2 * members :] * model.allowed[:, :, state]).sum())
        made = Fields(moved, forces, allowed, (moved - yielded) / 2)
        row = energy_cut(self.box, state, self.mixture.carried, made)
        # What is allowed for self-weight can take all the bite out of a cut.
        return (row, float(mix.sum())) if row.values @ self.mixture.shares > row.upper else None


def _nearest(gram: Array, excess: Array) -> Array | None:
    """The mix >= 0 with the largest mix · excess − mix · gram · mix / 2. None where round-off hides it."""
    from scipy.optimize import nnls  # slow to import, and only a proof needs it

    diagonal = gram.diagonal()
    scale = 1 / np.sqrt(np.maximum(diagonal, 0.0) + _RIDGE)
    scaled = gram * scale * scale[:, None]
    np.fill_diagonal(scaled, 1 + 1e-7)
    root, failed = dpotrf(scaled)
    if failed:
        return None
    try:
        mix = nnls(root, dtrtrs(root, excess * scale, trans=1)[0])[0]
    except (RuntimeError, ValueError):
        return None
    return mix * scale if mix.any() else None
