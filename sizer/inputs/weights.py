"""Where the weight of one part is handed on to others."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from sizer.errors import InputError
from sizer.inputs.part import Part, Parts
from sizer.inputs.schema.content import PartContent
from sizer.model import Member, Vector


def hand_on(parts: Parts, nodes: Mapping[str, Vector], members: Mapping[str, Member]) -> dict[str, Member]:
    """Each member with the shares of its weight that other parts' nodes take.

    The shares times the counts of the parts that take them add up to the member's own count, so no weight
    is lost or made. A part that takes weight hands it on with its own.
    """
    owners = {part.full(name): part for part in parts for name in part.nodes}
    known: dict[str, dict[str, float]] = {}

    def shares(part: Part, passed: tuple[str, ...]) -> dict[str, float]:
        """Of a unit weight in the whole structure, on each copy of a node."""
        if part.name in passed:
            raise InputError(
                f"{part.place('weight_to')}: the weight comes back: {' -> '.join((*passed, part.name))}."
            )
        if part.name not in known:
            proportions = _proportions(part, nodes)
            total = sum(size * owners[node].count for node, size in proportions.items())
            found = defaultdict(float, {node: size / total for node, size in proportions.items()})
            taken: dict[str, float] = defaultdict(float)
            for node, share in found.items():
                taken[owners[node].name] += share * owners[node].count
            for taker in (taker for taker in parts if taker.name in taken):
                for node, share in shares(taker, (*passed, part.name)).items():
                    found[node] += taken[taker.name] * share
            known[part.name] = found
        return known[part.name]

    handed = dict(members)
    for part in parts:
        unit = shares(part, ())
        for member in (members[part.full(name)] for name in part.members if unit):
            if member.same_as is None:
                own = tuple((node, share * member.count) for node, share in unit.items())
                handed[member.name] = replace(member, weight_to=own)
    return handed


def _proportions(part: Part, nodes: Mapping[str, Vector]) -> dict[str, float]:
    if not isinstance(part.content, PartContent):
        return {}
    place = part.place("weight_to")
    found = {
        node: size
        for key, size in part.content.weight_to.items()
        for node in part.select([key], nodes, "node", place)
    }
    if own := part.own(found):
        raise InputError(f"{place}: '{own[0]}' is its own node. Name those of another part, as PART/NAME.")
    return found
