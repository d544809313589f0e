"""Problems with limits of the user's own, and what trying every design makes of them."""

from contextlib import suppress
from itertools import product
from math import inf

import pytest

import sizer
from sizer.errors import MechanismError
from sizer.evaluate import Judge
from sizer.evaluate.structure.batches import all_choices
from sizer.model import Design

NOT_OF_STRENGTH = ("deflection", "slenderness", "stitch-spacing", "least-", "most-", "free-edge", "holes")


def under(source, **keys):
    return source | {"design": source.get("design", {}) | keys}


def strength_ratio(found):
    """The largest, told from the other ratios by the checks' names."""
    checks = [check for row in range(len(found.member_ratio)) for check in found.checks(row)]
    checks += [
        *found.of_the_whole,
        *(each for joint in found.connections.values() for each in joint.all_checks),
    ]
    own = (check for check in checks if not any(word in check.name for word in NOT_OF_STRENGTH))
    return max(check.ratio for check in own)


def every_passing(source):
    """The verdict on each design that passes, lightest first, with no search code."""
    judge, verdicts = Judge(sizer.load(source)), []
    for choices in product(*all_choices(judge.structure)):
        with suppress(MechanismError):
            verdicts.append(
                judge.assess(Design(dict(zip(judge.structure.group_index, choices, strict=True))))
            )
    return sorted((found for found in verdicts if found.passes), key=lambda found: found.mass)


def assert_least(source, allowed):
    """`size` proves the lightest of these verdicts the optimum."""
    result, least = sizer.size(source), min((found.mass for found in allowed), default=inf)
    if least == inf:
        assert result.status == "infeasible"
    else:
        assert (result.status, result.mass) == ("optimal", pytest.approx(least, rel=1e-9))
        assert result.lower_bound <= least * (1 + 1e-9)
    return result
