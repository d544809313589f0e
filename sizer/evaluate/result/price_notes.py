"""What a cost or a carbon figure rests on, in sentences for the engineer."""

from collections.abc import Iterator

from sizer.errors import some
from sizer.evaluate.assessment import Assessment
from sizer.messages import Message
from sizer.model import Problem
from sizer.model.tariffs import Tariff, entry

ILLUSTRATIVE = Message(
    "The shipped prices are illustrative, and no quotation: they are for Java in about 2025, before overhead "
    "and tax, and may be 30% out."
)
_WORLD_AVERAGES = Message(
    "The shipped carbon factors are illustrative: world averages from cradle to gate, recalled from the ICE "
    "database v3.0. Give your mill's declaration as `carbon` under [prices]."
)
_NO_JOINTS = Message(
    "Cost and carbon leave out the plates, bolts and welds of joints that are not designed. With [joints] "
    "they are counted."
)


def price_warnings(found: Assessment) -> Iterator[str]:
    problem = found.structure.problem
    if not problem.tariffs:
        return
    cost, carbon = problem.tariffs.get("cost"), problem.tariffs.get("carbon")
    if cost and cost.illustrative:
        keys = some(cost.illustrative, 20)
        yield Message("{caution} Give your own under [prices] for: {keys}.", caution=ILLUSTRATIVE, keys=keys)
    if carbon and "carbon" in carbon.illustrative:
        yield _WORLD_AVERAGES
        if problem.settings.objective == "carbon" and (groups := _by_factors(problem, carbon)):
            yield Message(
                "The carbon factors alone may decide the family of {groups}. The mill matters more than the "
                "shape: steel from scrap has half the carbon of that from ore, or less.",
                groups=some(groups),
            )
    if problem.members and (not found.at_nodes or found.joints.undesigned):
        yield _NO_JOINTS
    shapeless = [name for name, choice in found.design.groups.items() if not choice.section.has_shape]
    if cost and shapeless:
        yield Message(
            "The sections of {groups} have no shape, so they are painted as equal angles of their area would be.",
            groups=some(shapeless),
        )


def _by_factors(problem: Problem, carbon: Tariff) -> list[str]:
    """The groups whose candidates differ in their factors."""
    factors: dict[int, set[float]] = {}
    for group in problem.groups.values():
        if id(group.candidates) not in factors:
            families = {(each.family, each.welded) for each in group.candidates}
            factors[id(group.candidates)] = {carbon.steel[entry(carbon.steel, *each)] for each in families}
    return [name for name, group in problem.groups.items() if len(factors[id(group.candidates)]) > 1]
