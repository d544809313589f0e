"""A truss's joints: each the cheapest, mirror images alike, like plates merged, and none in another's way."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from math import inf, isclose

from sizer.connections.gusset.assembly import Assembly
from sizer.connections.gusset.joint import BuiltJoint, finished
from sizer.connections.gusset.known import Known, Likeness
from sizer.connections.gusset.loads import NodeLoads
from sizer.connections.gusset.merging import merged
from sizer.connections.gusset.mirror import envelope, images, reflected
from sizer.connections.gusset.model import GussetModel
from sizer.connections.gusset.neighbours import overlaps
from sizer.connections.gusset.search import NodeSearch, Wishes
from sizer.connections.gusset.verdict import failure, passes
from sizer.connections.kind import Built, Misfit, Site, Stop
from sizer.messages import Message

Joined = Built[BuiltJoint]

_SHORTER = 0.9  # of the reach of a joint that overlaps its neighbour


class Chooser:
    """`loads` gives those on one node. `count` says how often each joint stands."""

    def __init__(
        self, model: GussetModel, loads: Callable[[Assembly, Site], NodeLoads], count: Mapping[str, float]
    ) -> None:
        self.model, self.problem, self.loads, self.count = model, model.problem, loads, count
        self.images = images(self.problem, model.nodes) if self.problem.shop.mirror else {}
        order = {name: place for place, name in enumerate(model.nodes)}
        # By the later of two mirror images: the other.
        self._first = {
            name: image.node.name
            for name, image in self.images.items()
            if order[image.node.name] < order[name]
        }
        self._known, self._reach = Known[Joined](), dict[str, float]()
        self._chosen: dict[str, tuple[Site, Joined]] = {}  # by node, the last

    def wishes(self, name: str, site: Site) -> Wishes:
        thickest, _ = site.limits.get(name, (inf, ""))
        return Wishes(site.exceeds.get(name, 0.0), thickest, site.bolt, self._reach.get(name, inf))

    def cheapest(self, name: str, site: Site, stop: Stop, keep: Joined | None = None) -> Joined:
        """Of two mirror images the first is designed, for the worse of their loads."""
        assembly = self.model.assembly(self.model.nodes[name], site.groups)
        loads, wishes = self.loads(assembly, site), self.wishes(name, site)
        if (other := self._image(assembly, site)) is None:
            return self._alone(assembly, site, loads, wishes, stop, keep)
        image = self.images[name]
        if first := self._first.get(name):
            seen, found = self._chosen.get(first, (None, None))
            found = found if found and seen is site else self.cheapest(first, site, stop)
            twin = reflected(found.own, assembly, image)
            if not found.failure and passes(twin, loads):
                return joined(twin)
            if found.failure and not (passes(twin, loads) or passes(found.own, self.loads(other, site))):
                return joined(twin, failure(twin, loads))
            return self._alone(assembly, site, loads, wishes, stop, None)
        both, theirs = (
            envelope(assembly.node, loads, image, self.loads(other, site)),
            self.wishes(other.node.name, site),
        )
        wishes = Wishes(max(wishes.thicker, theirs.thicker), *map(min, wishes[1:], theirs[1:]))
        self._chosen[name] = site, self._alone(assembly, site, both, wishes, stop, keep)
        return self._chosen[name][1]

    def _image(self, assembly: Assembly, site: Site) -> Assembly | None:
        """Where that has the same members."""
        if (image := self.images.get(assembly.node.name)) is None:
            return None
        try:
            other = self.model.assembly(image.node, site.groups)
        except Misfit:
            return None
        return other if image.matches(assembly, other) else None

    def _alone(
        self,
        assembly: Assembly,
        site: Site,
        loads: NodeLoads,
        wishes: Wishes,
        stop: Stop,
        keep: Joined | None,
    ) -> Joined:
        name = assembly.node.name
        if keep and keep.shared <= wishes.thickest and passes(keep.own, loads):
            return replace(keep, failure="")
        found = self._best(assembly, loads, wishes, stop)
        if found.failure and wishes.thickest < inf:
            found = self._best(assembly, loads, wishes._replace(thickest=inf), stop)
        if found.failure or found.shared <= wishes.thickest:
            return found
        pair = name, self.images[name].node.name if name in self.images else name
        too_thick = Message(
            "No joint passes at {node}: member {member} lies on one face of a {thickness:g} mm "
            "gusset, and fails under the moment of that offset. Offer a pair, or a stiffer section.",
            node=name,
            member=min(site.limits[each] for each in pair if each in site.limits)[1],
            thickness=found.shared,
        )
        return replace(found, failure=too_thick)

    def _best(self, assembly: Assembly, loads: NodeLoads, wishes: Wishes, stop: Stop) -> Joined:
        name, like = assembly.node.name, Likeness.of(assembly, loads)
        for before, found in self._known.near(name, like, wishes):
            is_own = found.own.node is assembly.node and like.slots == before.slots
            if is_own and like.equals(before):
                return found
            if found.failure:
                continue
            if is_own:
                if (like.needs <= before.needs).all() or passes(found.own, loads):
                    return found
                continue
            layouts = dict(zip(like.slots, (found.own.layouts[slot] for slot in before.slots), strict=True))
            twin = finished(assembly, tuple(layouts[slot] for slot in sorted(layouts)), found.shared, loads)
            if isclose(twin.price, found.price) and passes(twin, loads):
                self._known.keep(name, like, found := joined(twin), wishes)
                return found
        best = NodeSearch(self.model.stock, assembly, loads, wishes).best(stop)
        found = joined(best.joint, "" if best.passes else failure(best.joint, loads))
        if not stop():  # or a later stage, with time to spare, would be given this one
            self._known.keep(name, like, found, wishes)
        return found

    def together(self, site: Site, built: Mapping[str, Joined]) -> dict[str, Joined]:
        """Near-equal gussets take one blank. Any that reaches a neighbour fails, and from then on is kept shorter."""
        shop, own = self.problem.shop, {name: each.own for name, each in built.items()}
        twins = {
            first: name
            for name, first in self._first.items()
            if name in own and first in own
            if reflected(own[first], own[name].assembly, self.images[name]) == own[name]
        }
        changed = self._merged(site, own, twins) if shop.merge_plates else {}
        crowded = overlaps(self.problem, own | changed) if shop.no_overlap else {}
        if crowded and changed:
            arms = (arm for name in crowded for arm in own[name].node.arms)
            near = {end for arm in arms for end in self.problem.members[arm.member].nodes or ()}
            near |= {each for pair in twins.items() if near.intersection(pair) for each in pair}
            changed = {name: joint for name, joint in changed.items() if name not in near}
            crowded = overlaps(self.problem, own | changed)
        found = {name: joined(joint) for name, joint in changed.items()}
        for name, check in crowded.items():
            reach = max(own[name].along(slot)[1] for slot in range(len(own[name].layouts)))
            self._reach[name] = min(self._reach.get(name, inf), _SHORTER * reach)
            why = Message(
                "No joint fits at {node}: its gusset overlaps {other}. Set the nodes further apart, or offer larger "
                "bolts or welds. `no_overlap = false` under [shop] lifts the rule.",
                node=name,
                other=check.position,
            )
            found[name] = replace(built[name], failure=why)
        return found

    def _merged(
        self, site: Site, own: Mapping[str, BuiltJoint], twins: Mapping[str, str]
    ) -> dict[str, BuiltJoint]:
        """Those that pass with the blank that they share."""
        alone = {name: joint for name, joint in own.items() if name not in twins.values()}
        changed: dict[str, BuiltJoint] = {}
        numbers = {
            name: self.count[name] * own[name].node.joint.gussets * (1 + (name in twins)) for name in alone
        }
        for name, blank in merged(alone, numbers):
            both = {name: replace(own[name], given=blank)}
            if twin := twins.get(name):
                both[twin] = reflected(both[name], own[twin].assembly, self.images[twin])
            if all(passes(each, self.loads(each.assembly, site)) for each in both.values()):
                changed |= both
        return changed


def joined(joint: BuiltJoint, why: str = "") -> Joined:
    return Built(joint.design(), joint.mass, joint.price, joint, joint.thickness, why)
