"""`max_ratio`: the share of its strength that a design may use.

A search keeps it through a judge that has it as its `aim`. Here a verdict in true ratios is held against it.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sizer.errors import some
from sizer.evaluate.assessment import Assessment
from sizer.evaluate.members.candidates import Rejection
from sizer.messages import Message, joined
from sizer.model import PASS_LIMIT, Check


def above_the_limit(found: Assessment) -> list[tuple[str, Check]]:
    """The place and check of each strength ratio above `max_ratio`, the largest first. None without a limit."""
    if (limit := found.structure.problem.settings.max_ratio) == 1:
        return []
    least = limit * PASS_LIMIT
    above = [(place, check) for place, check in _strength_checks(found, least) if check.ratio > least]
    return sorted(above, key=lambda each: -each[1].ratio)


def keeps_the_limit(found: Assessment) -> bool:
    """Whether it passes, and `size` may return it."""
    return found.passes and not above_the_limit(found)


def limit_warnings(found: Assessment) -> Iterator[Message]:
    """Of the checks that pass and yet are above the limit."""
    if above := [each for each in above_the_limit(found) if each[1].ratio <= PASS_LIMIT]:
        (place, check), places = above[0], dict.fromkeys(place for place, _ in above)
        limit = found.structure.problem.settings.max_ratio
        yield Message(
            "Strength ratios are above the ratio limit, max_ratio = {limit:g}, and still within the code, at "
            "{places}. The largest of them is {ratio:.3f}, for {check} at {place}.",
            limit=limit,
            places=some(places),
            ratio=max(check.ratio, limit + 0.001),  # so that it never reads as the limit itself
            check=check.name,
            place=place,
        )


def not_kept(today: Assessment | None) -> tuple[Message, ...]:
    """Why `size` passes over today's design."""
    if not (today and today.passes and (above := above_the_limit(today))):
        return ()
    line = Message(
        "Today's design passes, but its ratio of {ratio:.3f} at {place} is above max_ratio, so it is not kept.",
        ratio=above[0][1].ratio,
        place=above[0][0],
    )
    return (line,)


def counts_as_failing(limit: float) -> tuple[Message, ...]:
    """To go before the reasons why no design was found."""
    line = Message(
        "Under the ratio limit, max_ratio = {limit:g}, a strength ratio above that counts as failing.",
        limit=limit,
    )
    return (line,) * (limit < 1)


def in_true_ratio(rejection: Rejection) -> Rejection:
    """A search's reason against a section, which says so where only the limit forbids it."""
    check, place = rejection.check.aimed(1.0), rejection.place
    if check.ratio <= PASS_LIMIT < rejection.check.ratio:
        above = Message("above the ratio limit of {limit:g}", limit=rejection.check.aim)
        place = joined(filter(None, [place, above]), "; ")
    return replace(rejection, check=check, place=place)


def _strength_checks(found: Assessment, least: float) -> Iterator[tuple[str, Check]]:
    """Of members, only those with some ratio above `least`. A rule of detailing is under no combination."""
    checks = [(Message("the whole"), check) for check in found.of_the_whole]
    for row in np.flatnonzero(found.member_ratio > least).tolist():
        place = Message("member {name}", name=found.structure.members[row].name)
        checks += [(place, check) for check in found.checks(row)]
    for name, joint in found.connections.items():
        checks += [(Message("joint {name}", name=name), check) for check in joint.all_checks]
    return (each for each in checks if each[1].combination)
