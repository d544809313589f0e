"""Members under axial force: strength, detailing and fatigue."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sizer.arrays import Array, Indices, Mask, ratio_of
from sizer.codes.citation import said
from sizer.evaluate.limits.shop import SET_IN_THE_PROBLEM
from sizer.evaluate.members.slenderness import detailing
from sizer.evaluate.members.verdict import Verdict
from sizer.evaluate.structure.batches import Batch
from sizer.evaluate.structure.compiled import NIL, Structure
from sizer.evaluate.structure.response import Response
from sizer.model import PASS_LIMIT, Check, Limit, Strength, Term

ASSUMED_NET_RATIO = 0.75
_SLIGHT_PULL, _SLIGHT_PUSH = 0.05, 0.15  # of a member's strength


class AxialStrengths:
    """What a batch may carry. `covered` marks the members whose joints check their net section."""

    def __init__(self, structure: Structure, batch: Batch, covered: Mask) -> None:
        code, steel, given = batch.code, batch.group.material, batch.group.effective_net_ratio
        self.structure, self.batch = structure, batch
        self.covered = covered[batch.members] & (given is None)
        self.tensile = code.tension(batch.sections, steel, ASSUMED_NET_RATIO if given is None else given)
        self.compressive = code.compression(batch.sections, steel, batch.held)
        self.compression: Array = self.compressive.value + np.zeros(len(batch.members))
        checked = [np.where(self.checks(each), each.value, np.inf) for each in self.tensile]
        self.tension: Array = np.min(checked, axis=0)

    def checks(self, strength: Strength) -> Mask:
        return ~(self.covered & (strength.name == "tension-rupture"))

    def detailing(self, pulled: Mask, pushed: Mask) -> list[Limit]:
        settings, batch = self.structure.problem.settings, self.batch
        s = batch.sections
        # A buckling analysis gives a lightly loaded member a long length, which is no ground for a limit.
        lx, ly = self.structure.buckling[batch.members, :2].T
        held = replace(batch.held, lx=lx, ly=ly)
        limits = detailing(batch, held, pulled, pushed, settings.slenderness)
        if settings.least_thickness and np.isfinite(s.tw).all():
            thinnest = np.fmin(np.fmin(s.tw, s.tf), s.dim("tf_bottom"))
            terms = (Term("t", thinnest, "section"),)
            allowed = Strength(said("least-thickness"), SET_IN_THE_PROBLEM, thinnest, "section", "t", terms)
            limits = [*limits, Limit(settings.least_thickness, allowed)]
        return limits


def governing(structure: Structure, forces: Array, among: Mask) -> tuple[Array, Indices]:
    """Each member's force in its worst combination, given the multipliers, and that combination."""
    counted = np.where(among & structure.applies & ~(forces <= NIL), forces, 0.0)
    if not counted.shape[1]:
        return np.zeros(len(counted)), np.zeros(len(counted), dtype=int)
    worst = np.argmax(counted / structure.multiplier, axis=1)
    return counted[np.arange(len(worst)), worst], worst


class AxialDemands:
    """The governing axial forces of a response."""

    def __init__(self, structure: Structure, response: Response) -> None:
        self.structure, self.response = structure, response
        self.tension = governing(structure, response.axial_high, structure.strength)
        self.compression = governing(structure, -response.axial_low, structure.strength)

    def verdicts(self, strengths: AxialStrengths) -> Iterator[Verdict]:
        members = strengths.batch.members
        pull, push = self.tension[0][members], self.compression[0][members]
        pushed = push != 0
        # A member that carries nothing is held to a tie's limits.
        pulled = (pull != 0) | ~pushed
        for strength in strengths.tensile:
            yield self._force(strength, members, pulled & strengths.checks(strength), True)
        yield self._force(strengths.compressive, members, pushed, False)
        # A girder is neither a tie nor a strut until its axial force counts.
        slight = (pull <= _SLIGHT_PULL * strengths.tension) & (push <= _SLIGHT_PUSH * strengths.compression)
        girder = self.structure.is_girder[members] & slight
        for limit in strengths.detailing(pulled, pushed):
            exempt = girder & (limit.allowed.name == "slenderness")
            yield _limit(limit._replace(demand=np.where(exempt, 0.0, limit.demand)), len(members))

    def fatigue(self, batch: Batch, analysed_area: Array, analysed_modulus: Array) -> Iterator[Verdict]:
        """The range runs from no load to both extremes, on the gross section.

        In another section a beam's stress follows its modulus, where `analysed_modulus` is not NaN.
        """
        structure, response = self.structure, self.response
        strength = fatigue_strength(structure, batch)
        if strength is None:
            return
        if response.stress_range is None:
            forces = np.maximum(response.axial_high, 0) - np.minimum(response.axial_low, 0)
        else:
            forces = response.stress_range * analysed_area[:, None]
        force, worst = governing(structure, forces, structure.fatigue)
        force, worst = force[batch.members], worst[batch.members]
        stress = force / batch.sections.area
        if response.stress_range is not None:
            bent = force / analysed_area[batch.members] * analysed_modulus[batch.members] / batch.sections.sx
            stress = np.where(np.isnan(bent), stress, bent)
        pairs = np.flatnonzero(stress != 0)
        yield Verdict(
            pairs,
            ratio_of(stress, strength.value)[pairs],
            lambda i: strength.against(stress[pairs[i]], structure.combinations[worst[pairs[i]]].name),
        )

    def _force(self, strength: Strength, members: Indices, wanted: Mask, pulls: bool) -> Verdict:
        structure = self.structure
        force, worst = self.tension if pulls else self.compression
        force, worst = force[members], worst[members]
        multiplier = structure.multiplier[worst]
        pairs = np.flatnonzero(wanted)

        def check(i: int) -> Check:
            pair = pairs[i]
            name = structure.combinations[worst[pair]].name
            position = self.response.position(members[pair], worst[pair], pulls)
            return strength.against(force[pair], name, pair, multiplier[pair], position)

        return Verdict(pairs, ratio_of(force, strength.value * multiplier)[pairs], check)


def fatigue_strength(structure: Structure, batch: Batch) -> Strength | None:
    """None where there is no fatigue combination, no detail category, or no rule."""
    category = batch.group.fatigue_category
    if category is None or not structure.fatigue.any():
        return None
    strength = batch.code.fatigue(category, structure.problem.settings.fatigue_cycles)
    return strength and replace(strength, quantity="stress")


def _limit(limit: Limit, size: int) -> Verdict:
    demand = limit.demand + np.zeros(size)
    ratio = ratio_of(demand, limit.allowed.value)
    # A plate that is just thick enough would hide the member's real use behind a ratio of 1.
    pairs = np.flatnonzero(ratio > PASS_LIMIT if limit.allowed.name == "least-thickness" else demand != 0)
    return Verdict(
        pairs, ratio[pairs], lambda i: limit.allowed.against(demand[pairs[i]], row=pairs[i]), False
    )
