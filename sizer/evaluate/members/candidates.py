"""How other sections would fare under the forces of one analysis."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from sizer.arrays import Array, Indices, Mask, distinct_rows, largest_rows
from sizer.evaluate.members.checks import MemberChecks
from sizer.evaluate.members.verdict import Verdict
from sizer.evaluate.structure.batches import Batch, batches
from sizer.evaluate.structure.compiled import Structure
from sizer.messages import Message
from sizer.model import ByMass, Check, Choice

_PAIRS_AT_ONCE = 100_000  # a clause keeps dozens of arrays of this size


@dataclass(frozen=True)
class Rejection:
    """Why a section does not do: the check that it fails, and where."""

    section: str
    check: Check
    place: str
    passes: bool = False  # the check is then of the cost or the carbon, which it would raise


def candidate_batches(
    structure: Structure,
    choices: Sequence[tuple[Choice, ...]],
    buckling: Array | None = None,
    members: Indices | None = None,
) -> Iterator[tuple[Batch, Indices]]:
    """These members, or all real ones, with every choice of their groups; and the numbers of those choices."""
    members = np.flatnonzero(structure.real) if members is None else members
    pools = _pools(structure, choices)[members]
    for pool in np.unique(pools):
        own, offered = members[pools == pool], choices[pool]
        for some in np.array_split(own, 1 + len(own) * len(offered) // _PAIRS_AT_ONCE):
            picks = np.tile(np.arange(len(offered)), len(some))
            for batch in batches(structure, np.repeat(some, len(offered)), offered, picks, buckling):
                yield batch, picks[batch.rows]


def like_members(
    structure: Structure, choices: Sequence[tuple[Choice, ...]], marked: Mask | bool = False
) -> tuple[Indices, Indices]:
    """One member of each kind, and each member's place among those.

    Members of a kind weigh, cost and may carry the same with any choice. They are also alike in `marked`.
    """
    traits = structure.lengths, structure.k, structure.buckling, structure.own_weight_moment
    cuts = [] if structure.problem.prices == ByMass() else [structure.piece_share]
    return distinct_rows(
        np.column_stack([_pools(structure, choices), *traits, *cuts, structure.is_bar + 2 * marked])
    )


def _pools(structure: Structure, choices: Sequence[tuple[Choice, ...]]) -> Indices:
    """[member]: the first group that shares its group's tuple of choices."""
    first: dict[int, int] = {}
    by_group = [first.setdefault(id(each), group) for group, each in enumerate(choices)]
    return np.array(by_group, dtype=int)[structure.group_of]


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
            own = batch.members[verdict.pairs]
            for i in largest_rows(structure.group_of[own], verdict.ratio).tolist():
                group = int(structure.group_of[own[i]])
                if group not in worst or verdict.ratio[i] > worst[group][0]:
                    worst[group] = verdict.ratio[i], verdict, i, structure.members[own[i]].name
    return {
        group: Rejection(choices[group].section.name, verdict.check(i), Message("member {name}", name=name))
        for group, (_, verdict, i, name) in worst.items()
    }
