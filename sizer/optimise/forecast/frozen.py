"""What one analysis predicts for other sections, if the forces stay as they are."""

import numpy as np

from sizer.arrays import Array, Indices
from sizer.evaluate import Assessment
from sizer.evaluate.members.candidates import candidate_batches
from sizer.evaluate.members.checks import MemberChecks
from sizer.optimise.forecast.checked import Trials


def member_ratios(trials: Trials, checks: MemberChecks) -> Array:
    """[member, choice]: the largest ratio of any check."""
    structure, buckling = trials.structure, checks.response.buckling_lengths
    ratios = np.zeros((len(structure.members), trials.mass.shape[1]))
    pairs = trials.batches if buckling is None else candidate_batches(structure, trials.choices, buckling)
    for batch, picks in pairs:
        for verdict in checks.verdicts(batch):
            np.maximum.at(ratios, (batch.members[verdict.pairs], picks[verdict.pairs]), verdict.ratio)
    return ratios


def by_group(trials: Trials, ratios: Array) -> Array:
    """[group, choice]: the worst member; infinite where the choice is not on offer."""
    worst = np.where(np.isfinite(trials.mass), 0.0, np.inf)
    np.maximum.at(worst, trials.structure.group_of, ratios)
    return worst


def predicted_ratios(trials: Trials, found: Assessment, picks: Indices) -> Array:
    """[group, choice]. An end plate's strength is taken to grow as its thickness squared."""
    structure = trials.structure
    checks = MemberChecks(structure, found.response, found.sized.area, trials.joints.covered)
    modulus = trials.figure("sx")[np.arange(len(picks)), picks][structure.group_of]
    checks.analysed_modulus = np.where([member.beam for member in structure.members], modulus, np.nan)
    ratios = by_group(trials, member_ratios(trials, checks))
    if found.response.member_checks:
        plates, now = trials.plates(), np.zeros(len(picks))
        for name, further in found.response.member_checks.items():
            group = structure.group_of[structure.member_index[name]]
            now[group] = max([now[group], *(min(check.ratio, 100.0) for check in further)])
        ratios = np.maximum(
            ratios, now[:, None] * (plates[np.arange(len(picks)), picks][:, None] / plates) ** 2
        )
    return ratios
