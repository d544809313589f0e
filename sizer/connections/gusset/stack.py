"""Many member ends as one, whose figures are arrays, so that each clause is asked once for them all."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np

from sizer.arrays import Indices
from sizer.connections.gusset.attachment import Span
from sizer.connections.gusset.end import End
from sizer.sections import Section, SectionArray


def form_of(end: End) -> Hashable:
    """Among the ends that one place at a node may have, all that decides which rules apply."""
    held, lap = end.attachment, end.attachment.lap
    parts = held.ply, held.free, held.plies, held.faces, held.tabulated, held.ledge, held.slotted
    has = held.is_divided, held.is_cut, held.is_tube, held.covers_back, held.is_closed
    return (
        end.section.family,
        parts,
        has,
        lap and (lap.axis, lap.sign),
        end.splice_plates,
        held.shy,
        end.has_covers,
        end.slope,
        end.opens,
    )


class Stack:
    """Ends of one form, for one place at a node."""

    def __init__(self, ends: Sequence[End]) -> None:
        self.ends, self._sections = ends, SectionArray([end.section for end in ends])
        self._figures = np.array([_figures(end) for end in ends]).T

    def __len__(self) -> int:
        return len(self.ends)

    def take(self, owners: Indices) -> End:
        """Each number of its section and its attachment has an element for each of these ends.

        Its strengths may come without their working.
        """
        first, columns = self.ends[0], self._figures[:, owners]
        (
            thickness,
            eccentricity,
            root,
            divide,
            gap,
            cut,
            tube,
            hand_hole,
            inner,
            drilled,
            pull,
            face,
            fibre,
            *spans,
        ) = columns
        held = replace(
            first.attachment,
            thickness=thickness,
            eccentricity=eccentricity,
            root=root,
            divide=divide,
            gap=gap,
            cut=cut,
            tube=tube,
            hand_hole=hand_hole,
            inner=inner,
            drilled=drilled,
            pull=pull,
            lap=first.attachment.lap and first.attachment.lap._replace(face=face, fibre=fibre),
            body=(spans[0], spans[1]),
            flat=(spans[2], spans[3]),
            band=(spans[4], spans[5]),
        )
        section, rules = (
            cast(Section, self._sections.take(owners)),
            getattr(first.rules, "figures_only", first.rules),
        )
        return replace(first, section=section, attachment=held, rules=rules)


class EndsOnOffer:
    """The ends that a group's choices make at one place. Arrays go by `choices`."""

    def __init__(self, end: Mapping[int, End]) -> None:
        self.end, self.choices = end, np.array(list(end), dtype=int)
        self.rough: dict[Hashable, Any] = {}  # what like places with like loads share of their floors
        self.outside = np.array([each.attachment.outside for each in end.values()])
        self.inside = np.array([each.attachment.inside for each in end.values()])
        bodies: dict[Span, int] = {}
        self.body = np.array(
            [bodies.setdefault(each.attachment.envelope, len(bodies)) for each in end.values()], dtype=int
        )
        self.bodies = list(bodies)  # that differ; `body` has each end's place among them
        alike: dict[Hashable, list[int]] = defaultdict(list)
        for choice, each in end.items():
            alike[form_of(each)].append(choice)
        self.stacks = [
            (np.array(choices), Stack([end[choice] for choice in choices]).take(np.arange(len(choices))))
            for choices in alike.values()
        ]


def _figures(end: End) -> tuple[float, ...]:
    held = end.attachment
    lap = (held.lap.face, held.lap.fibre) if held.lap else (0.0, 0.0)
    sizes = held.thickness, held.eccentricity, held.root, held.divide, held.gap, held.cut, held.tube
    return (
        *sizes,
        held.hand_hole,
        held.inner,
        held.drilled,
        held.pull,
        *lap,
        *held.body,
        *held.flat,
        *held.covered,
    )
