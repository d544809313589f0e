"""Splices between nodes, as the judge and the search see them. One joint has all the splices of a group."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from math import inf
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Mask
from sizer.connections.bar_splice import notes
from sizer.connections.bar_splice.bolting import CoverOffer
from sizer.connections.bar_splice.joint import BarSplice, worst_check
from sizer.connections.bar_splice.loads import SpliceDemands, SpliceLoads, envelope
from sizer.connections.bar_splice.making import Making
from sizer.connections.bar_splice.offer import SpliceOffer
from sizer.connections.bar_splice.places import SplicePlace, places_in, size_class
from sizer.connections.bar_splice.records import BarRun, BarSpliceDesign, BarSplices
from sizer.connections.bar_splice.report import placed, report_of
from sizer.connections.bar_splice.runs import cut_length
from sizer.connections.bar_splice.stock import longest_piece
from sizer.connections.forces import MemberForces
from sizer.connections.kind import Built, Floor, JointKind, Misfit, Offers, Setting, Site, Stop
from sizer.connections.report import JointFindings, JointReport
from sizer.messages import Message
from sizer.model import PASS_LIMIT, Check, Choice
from sizer.model.joints import JointDesign
from sizer.sections import Section

_AT_ONCE = 40  # of the lightest choices, whose floors are worked out unasked


class _Made(NamedTuple):
    places: list[SplicePlace]
    splice: BarSplice | None  # None without places


Spliced = Built[_Made]


class BarSpliceKind(JointKind[_Made]):
    def __init__(self, joints: Mapping[str, BarSplices], setting: Setting) -> None:
        self.joints, self.setting, self.problem = joints, setting, setting.problem
        self._making = {name: Making(joint, setting) for name, joint in joints.items()}
        self.count = {name: 1.0 for name in joints if self._may_be_needed(name)}
        self._places: dict[tuple[str, float, float], list[SplicePlace]] = {}
        # Each holds its section, so the id stays its own.
        self._offers: dict[tuple[str, int], SpliceOffer] = {}
        self._covers: dict[tuple[Hashable, int], CoverOffer] = {}
        self._matched: dict[str, float] = {}
        # By joint, the last of each.
        self._demands: dict[str, SpliceDemands] = {}
        self._built: dict[str, tuple[object, Spliced]] = {}

    def _may_be_needed(self, name: str) -> bool:
        group, shop = self._making[name].group, self.problem.shop
        length = max(cut_length(run, self.problem) for run in self.joints[name].runs)
        sections = filter(None, (*group.candidates, group.section))
        return name in self.problem.given.joints or any(longest_piece(s, shop) < length for s in sections)

    def offer(self, name: str, section: Section) -> SpliceOffer:
        if (key := (name, id(section))) not in self._offers:
            sizes = longest_piece(section, self.problem.shop), size_class(section)
            if (name, *sizes) not in self._places:
                found = (places_in(run, self.problem, *sizes) for run in self.joints[name].runs)
                self._places[name, *sizes] = [place for places in found for place in places]
            places, largest = self._places[name, *sizes], partial(self._largest_matched, name)
            self._offers[key] = SpliceOffer(
                self._making[name], self._covers_of(name, section), places, largest
            )
        return self._offers[key]

    def _covers_of(self, name: str, section: Section) -> CoverOffer:
        making = self._making[name]
        return self._covers.setdefault((making.likeness, id(section)), CoverOffer(making, section))

    def _largest_matched(self, name: str) -> float:
        """The area of the group's largest candidate that the plates on offer can match."""
        if name not in self._matched:
            sections = sorted(self._making[name].group.candidates, key=lambda section: -section.area)
            self._matched[name] = next((s.area for s in sections if self._covers_of(name, s).is_matched), 0.0)
        return self._matched[name]

    def demands(self, name: str, forces: MemberForces) -> SpliceDemands:
        if name not in self._demands or self._demands[name].forces is not forces:
            self._demands[name] = SpliceDemands(self.joints[name], self.setting, forces)
        return self._demands[name]

    def loads(self, demands: SpliceDemands, offer: SpliceOffer, strengths: Array) -> list[SpliceLoads]:
        """By place. `strengths` is [member, (tension, compression)]."""
        row = self.setting.row
        return [
            demands.designed(place, offer.section, strengths[row[place.member]]) for place in offer.places
        ]

    def build(self, name: str, groups: Mapping[str, Choice], layout: JointDesign) -> Spliced:
        assert isinstance(layout, BarSpliceDesign)
        offer = self.offer(name, groups[self.joints[name].group].section)
        if not offer.places:
            return Built(layout, 0.0, 0.0, _Made([], None), proven=True)
        if name not in self._built or self._built[name][0] != (offer, layout):
            splice, mass = self._making[name].built(offer.section, layout), 0.0
            carried: dict[str, tuple[float, float]] = {}
            for place in offer.places:
                member, own = self.problem.members[place.member], splice.pieces(place.on_site)
                first, second = carried.get(member.name, (0.0, 0.0))
                weight, share = float(sum(piece.mass for piece in own)), place.at / member.length
                carried[member.name] = first + weight * (1 - share), second + weight * share
                mass += member.count * weight
            made = _Made(list(offer.places), splice)
            self._built[name] = (
                (offer, layout),
                Built(layout, mass, offer.price(splice), made, carried=carried),
            )
        return self._built[name][1]

    def check(self, site: Site, built: Mapping[str, Spliced]) -> JointFindings:
        reports: dict[str, JointReport] = {}
        by_member: dict[str, tuple[Check, ...]] = defaultdict(tuple)
        remarks: dict[str, dict[str, None]] = defaultdict(dict)
        for name, joint in self.joints.items():
            if joint.group not in site.groups:
                continue
            section, making = site.groups[joint.group].section, self._making[name]
            if name not in built or not (splice := built[name].own.splice):
                for run in self._too_long(joint, section):
                    remarks["too long"][_between(run)] = None
                remarks["idle"] |= dict.fromkeys([joint.group] * (name in built))
                continue
            offer, numbers = self.offer(name, section), Counter[str]()
            loads = self.loads(self.demands(name, site.forces), offer, site.strengths)
            worst, known = envelope(loads), dict[tuple[SpliceLoads, bool], JointReport]()
            for place, own in zip(offer.places, loads, strict=True):
                numbers[place.member] += 1
                title = f"{place.member}:S{numbers[place.member]}"
                own = own if own.slip.force else own._replace(slip=worst.slip)  # they are all made alike
                if (key := (own if site.details else worst, place.on_site)) not in known:
                    known[key] = report_of(making, splice, *key, site.details)
                reports[title] = placed(known[key], place, self.problem.members[place.member].count)
                by_member[place.member] += tuple(self._of_member(site, splice, place, own, title))
                for remark in notes.remarks_on(making, splice, place, own):
                    remarks[remark][title] = None
        return JointFindings(
            reports,
            by_member,
            warnings=tuple(notes.warnings(remarks)),
            not_checked=tuple(notes.not_checked(remarks)),
            breaks_shop_rules=any(remarks[each] for each in notes.BREACHES),
        )

    def _too_long(self, joint: BarSplices, section: Section) -> list[BarRun]:
        longest = longest_piece(section, self.problem.shop)
        return [run for run in joint.runs if cut_length(run, self.problem) > longest + 1e-6]

    def _of_member(
        self, site: Site, splice: BarSplice, place: SplicePlace, loads: SpliceLoads, title: str
    ) -> Iterator[Check]:
        where = Message("joint {name}", name=title)
        yield from (replace(check, position=where) for check in splice.member_checks(loads))
        if detail := splice.detail(loads.slip.force > 0):
            yield from filter(
                None, [site.forces.fatigue_check(self.setting.row[place.member], detail, title)]
            )

    def cheapest(self, name: str, site: Site, stop: Stop, keep: Spliced | None = None) -> Spliced:
        offer = self.offer(name, site.groups[self.joints[name].group].section)
        if not offer.places:
            return self.build(name, site.groups, BarSpliceDesign())
        loads = envelope(self.loads(self.demands(name, site.forces), offer, site.strengths))
        kept = keep.own.splice if keep and not keep.failure else None
        if keep and kept and worst_check(kept, loads).ratio <= PASS_LIMIT:
            return keep
        if found := offer.cheapest(loads, site.bolt)[1]:
            return replace(self.build(name, site.groups, found.design()), proven=True)
        if not (nearest := offer.nearest(loads, site.bolt)):
            named = {
                "section": offer.section.name,
                "diameter": self.joints[name].fastening.nearest(site.bolt),
            }
            raise Misfit(
                Message("{section} has no room for bolts of {diameter:g} mm in its splices.", **named)
            )
        built = self.build(name, site.groups, nearest.design())
        assert built.own.splice
        return replace(built, failure=notes.failure(offer, worst_check(built.own.splice, loads)))

    def estimate(
        self, name: str, site: Site, present: Spliced | None, offers: Offers
    ) -> Iterator[tuple[int, int, float]]:
        group, demands = self.setting.group[self.joints[name].members[0]], self.demands(name, site.forces)
        for choice in np.flatnonzero(offers.wanted[group]).tolist():
            offer, price = self.offer(name, offers.choices[group][choice].section), 0.0
            if offer.places:
                loads = envelope(self.loads(demands, offer, offers.strengths[:, choice]))
                price, _ = offer.cheapest(loads, site.bolt)
            yield group, choice, price

    def floor(self, name: str, least: MemberForces, offers: Offers, near: Spliced | None) -> Floor:
        group = self.setting.group[self.joints[name].members[0]]
        table, waiting = np.where(offers.wanted[group], 0.0, inf)[:, None], offers.wanted[group].copy()
        floor = _SpliceFloor([group], [table], self, name, self.demands(name, least), offers, waiting)
        floor.refine(offers.wanted & (offers.wanted.cumsum(axis=1) <= _AT_ONCE), lambda: False)
        return floor


@dataclass
class _SpliceFloor(Floor):
    """A choice's figure is 0 until it is refined, and then the price of its cheapest splices under the least forces."""

    kind: BarSpliceKind
    name: str
    demands: SpliceDemands
    offers: Offers
    waiting: Mask  # by choice

    def refine(self, wanted: Mask, stop: Stop) -> None:
        (group,), (table,), offers = self.groups, self.tables, self.offers
        for choice in np.flatnonzero(wanted[group] & self.waiting).tolist():
            if stop():
                return
            offer, self.waiting[choice] = (
                self.kind.offer(self.name, offers.choices[group][choice].section),
                False,
            )
            if offer.places:
                loads = self.kind.loads(self.demands, offer, offers.strengths[:, choice])
                table[choice] = offer.floor(envelope(loads))


def _between(run: BarRun) -> str:
    return run.members[0] if len(run.members) == 1 else f"{run.nodes[0]}..{run.nodes[-1]}"
