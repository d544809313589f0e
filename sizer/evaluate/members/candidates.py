"""How other sections would fare under the forces of one analysis."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from sizer.arrays import Array, Indices
from sizer.evaluate.members.checks import MemberChecks
from sizer.evaluate.members.verdict import Verdict
from sizer.evaluate.structure.batches import Batch, batches
from sizer.evaluate.structure.compiled import Structure
from sizer.messages import Message
from sizer.model import Check, Choice


@dataclass(frozen=True)
class Rejection:
    """Why a section does not do: the check that it fails, and where."""

    section: str
    check: Check
    place: str


def candidate_batches(
    structure: Structure,
    choices: Sequence[tuple[Choice, ...]],
    buckling: Array | None = None,
    stand_ins: bool = False,
) -> Iterator[tuple[Batch, Indices]]:
    """Every member with every choice of its group, and the numbers of those choices."""
    pools: dict[int, list[Indices]] = {}
    for members, offered in zip(structure.members_of, choices, strict=True):
        pools.setdefault(id(offered), []).append(members[structure.real[members] | stand_ins])
    for pool in pools.values():
        members = np.concatenate(pool)
        offered = choices[structure.group_of[members[0]]]
        picks = np.tile(np.arange(len(offered)), len(members))
        for batch in batches(structure, np.repeat(members, len(offered)), offered, picks, buckling):
            yield batch, picks[batch.rows]


def worst_checks(checks: MemberChecks, choices: Mapping[int, Choice]) -> dict[int, Rejection]:
    """By group number: the worst check of that choice in that group, whether it fails or not."""
    structure = checks.structure
    pick = np.full(len(structure.groups), -1)
    pick[list(choices)] = np.arange(len(choices))
    members = np.flatnonzero((pick[structure.group_of] >= 0) & structure.real)
    picks = pick[structure.group_of[members]]
    worst: dict[int, tuple[float, Verdict, int, str]] = {}
    for batch in batches(structure, members, list(choices.values()), picks, checks.response.buckling_lengths):
        for verdict in checks.verdicts(batch):
            for i, member in enumerate(batch.members[verdict.pairs]):
                group = int(structure.group_of[member])
                if group not in worst or verdict.ratio[i] > worst[group][0]:
                    worst[group] = verdict.ratio[i], verdict, i, structure.members[member].name
    return {
        group: Rejection(choices[group].section.name, verdict.check(i), Message("member {name}", name=name))
        for group, (_, verdict, i, name) in worst.items()
    }
