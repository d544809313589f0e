"""Energy cuts: rows, linear in the choices, that every passing design keeps. See docs/bounds.md."""

from typing import Any, NamedTuple

import numpy as np
from scipy.linalg.lapack import dpotrf, dtrtrs

from sizer.arrays import Array, Indices
from sizer.optimise.bound.cuts.model import Box, Cut, Mixture

# A mixture that is one design is blurred this much, so that the best cut for it is finite.
_BLUR = 1e-5
_RIDGE = 1e-9
_LINES = 24  # the most that join the mix in one pass
_PASSES = 3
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
        truss = model.space.linear.truss
        stiff, soft = mixture.stiffness * (1 + _BLUR), (1 - _BLUR) / mixture.flexibility
        self._solvers = truss.factorise(stiff), truss.factorise(soft)
        self._stiff = np.concatenate([stiff, model.springs])[:, None]
        self._soft = np.concatenate([soft, model.springs])[:, None]
        self._loads = model.loads_with(mixture.carried)
        self._limits = np.concatenate([mixture.force, mixture.elongation, model.allowed], axis=1)
        self._lines = self._limits.shape[1]
        self._limits = self._limits.reshape(2 * self._lines, -1)
        self._moved, self._yielded = self._solvers[0].solve(self._loads), -self._solvers[1].solve(self._loads)
        self._forces = self._soft * (model.stretch @ self._yielded)
        self._centre = self._response(self._moved, self._yielded, model.stretch @ self._moved, self._forces)
        self._radius = -(self._loads * (self._moved + self._yielded)).sum(axis=0) / 2
        # The unit of each limit. A member that takes no compression has a limit of next to nothing.
        opposite = np.roll(self._limits, self._lines, axis=0)
        self._units = np.maximum(self._limits, 0.1 * opposite)
        self._excess = (self._centre - self._limits) / self._units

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

    def _response(self, moved: Array, yielded: Array, stretched: Array, forces: Array) -> Array:
        """[limit, case]"""
        model, members = self.model, self.model.members
        force, elongation = self._stiff * stretched - forces, stretched - forces / self._soft
        watched = (moved - yielded)[model.space.watched]
        half = np.concatenate([force[:members], elongation[:members], watched]) / 2
        return np.concatenate([half, -half])

    def _unit_fields(self, limits: Indices, state: int) -> tuple[Array, Array, Array, Array, Array]:
        """For each limit in ratios: the two displacements, the forces, the load, and the responses."""
        model, members = self.model, self.model.members
        mix = np.zeros((self._lines, len(limits)))
        signs = np.where(limits < self._lines, 1.0, -1.0)
        mix[limits % self._lines, np.arange(len(limits))] = signs / self._units[limits, state]
        misfit, pull = np.zeros((2, model.bars, len(limits)))
        misfit[:members], pull[:members] = mix[:members], mix[members : 2 * members]
        load = np.zeros((len(self._loads), len(limits)))
        load[model.space.watched] = mix[2 * members :]
        moved = self._solvers[0].solve(load + model.balance @ (pull + self._stiff * misfit))
        yielded = self._solvers[1].solve(load + model.balance @ (pull + self._soft * misfit))
        forces = self._soft * (model.stretch @ yielded - misfit)
        response = self._response(moved, yielded, model.stretch @ moved - misfit, forces)
        return moved, yielded, forces - pull, load, response

    def _cut(self, state: int, tolerance: float) -> tuple[Cut, float] | None:
        unit, radius = self._units[:, state], self._radius[state]
        start = excess = self._excess[:, state]
        limits = np.zeros(0, dtype=int)
        found = None
        for _ in range(_PASSES):
            excess = excess.copy()
            excess[limits] = 0.0
            broken = np.flatnonzero(excess > tolerance)
            if not len(broken):
                break
            limits = np.concatenate([limits, broken[np.argsort(-excess[broken])[:_LINES]]])
            *fields, response = self._unit_fields(limits, state)
            gram = response[limits] / -unit[limits, None]
            mix = _nearest(gram, start[limits])
            if mix is None:
                break
            found = limits, mix, fields, float(mix @ gram @ mix)
            excess, limits = start + response @ mix / unit, limits[mix > 0]
        if found is None or radius <= 0:
            return None
        limits, mix, fields, width = found
        if mix @ start[limits] - np.sqrt(max(width, 0.0) * radius) <= tolerance * mix.sum():
            return None
        # Any scale gives a valid cut; this one makes it touch the ellipsoid. It is held near the scale of the
        # state's energy, as a determinate force has no width at all.
        energy = self._loads[:, state] @ self._moved[:, state]
        mix = mix * np.sqrt(radius / max(width, radius * (mix.sum() / (1e4 * energy)) ** 2))
        moved, _, forces, load = (field @ mix for field in fields)
        forces += self._forces[:, state]
        unbalanced = self.model.balance @ forces - load + self._loads[:, state]
        if not np.abs(unbalanced).max() <= _UNBALANCED * np.abs(forces).max():
            return None
        watched = limits % self._lines >= 2 * self.model.members
        allowed = float(mix[watched] @ (self._limits[:, state] / unit)[limits[watched]])
        guess = (self._moved[:, state] - self._yielded[:, state] + moved - fields[1] @ mix) / 2
        made = Fields(moved + self._moved[:, state], forces, allowed, guess)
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
