"""The code's rules of detailing, with the limits on slenderness that the problem sets."""

from sizer.arrays import Mask
from sizer.codes import Restraint
from sizer.codes.citation import said
from sizer.codes.slenderness import Bound, tie_ratio, tightest
from sizer.codes.working import Basis, quiet
from sizer.evaluate.limits.shop import SET_IN_THE_PROBLEM
from sizer.evaluate.structure.batches import Batch
from sizer.model import Limit
from sizer.model.members import Slenderness, SlendernessLimits


def detailing(batch: Batch, held: Restraint, pulled: Mask, pushed: Mask, usual: Slenderness) -> list[Limit]:
    """`usual` is the problem's rule, which the group's own overrides.

    A limit of the user's adds to those that bind, and takes the place of the code's advice for that sense of force.
    """
    group, rules = batch.group, batch.group.slenderness_rules(usual)

    def of_code(pulled: Mask, pushed: Mask, advice: bool) -> list[Limit]:
        return batch.code.detailing(batch.sections, group.material, held, pulled, pushed, advice)

    own = [each for each in rules if isinstance(each, SlendernessLimits)]
    advice = False not in rules
    if not own:
        return of_code(pulled, pushed, advice)
    tie = next((each for each in own if each.tension), None)
    strut = next((each for each in own if each.of_strut(group.secondary)), None)
    advised = of_code(pulled & (tie is None), pushed & (strut is None), advice)
    limits = [limit for limit in of_code(pulled, pushed, advice) if not _of_slenderness(limit)]
    limits += filter(_of_slenderness, (*of_code(pulled, pushed, False), *advised))
    if tie:
        limits.append(_own(batch, held, tie, tie.tension, said("for ties, {clause}"), pulled))
    if strut:
        bracing = group.secondary and strut.bracing
        words = said("for bracing in compression, {clause}") if bracing else said("for struts, {clause}")
        limits.append(_own(batch, held, strut, strut.of_strut(group.secondary), words, pushed))
    return limits


def _of_slenderness(limit: Limit) -> bool:
    return limit.allowed.name == "slenderness"


@quiet
def _own(
    batch: Batch, held: Restraint, of: SlendernessLimits, most: float, words: str, applies: Mask
) -> Limit:
    """On the plain L/r between braces, in compression too. A named set is known from a handbook's summary alone."""
    bound = Bound(tie_ratio(batch.sections, held).cited(words), most, applies)
    return tightest(Basis(of.source or SET_IN_THE_PROBLEM), said("slenderness"), [bound], bool(of.source))
