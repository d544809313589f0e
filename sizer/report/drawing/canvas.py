"""A sheet of SVG, y down, that escapes all text and keeps labels off one another."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from html import escape
from math import atan2, ceil, cos, degrees, radians, sin
from typing import Any

import numpy as np

from sizer.arrays import Array

PAGE = 720  # the width of the page's text, in the drawings' units
LETTER, LINE = 5.8, 11.0  # what a label takes for each character, and in height
_CELL = 3.0
_LONGEST_LABEL = 28

Point = Any  # x and y, as a pair or an array


@dataclass(frozen=True)
class Drawing:
    shapes: str  # SVG, without its end tag
    labels: Sequence[tuple[str, str, str]] = ()  # each text, between its tags
    width: float = 0.0  # as a share of the page's
    crowded: bool = False  # some labels found no room

    def svg(self, say: Callable[[str], str]) -> str:
        labels = (before + escape(_shortened(say(text))) + after for before, text, after in self.labels)
        return f"{self.shapes}{''.join(labels)}</svg>"


def path(points: Iterable[Point], closed: bool = False) -> str:
    return "M" + " ".join(f"{x:.1f} {y:.1f}" for x, y in points) + "Z" * closed


def unit(vector: Point) -> Array:
    return np.asarray(vector, dtype=float) / (np.linalg.norm(vector) or 1.0)


def across(direction: Point) -> Array:
    """The unit vector to the left of a direction on the sheet."""
    x, y = unit(direction)
    return np.array([y, -x])


def reading_angle(direction: Point) -> float:
    """Text along this direction reads from the bottom or the right."""
    return (round(degrees(atan2(direction[1], direction[0]))) + 90) % 180 - 90


def text_width(text: str) -> float:
    return LETTER * min(len(text), _LONGEST_LABEL)


class Canvas:
    """The sheet grows to hold what is drawn. Labels lie above all shapes."""

    def __init__(self, many_links: bool = False) -> None:
        self._many_links = many_links
        self._shapes: list[str] = []
        self._labels: list[tuple[str, str, str]] = []
        self._taken: set[tuple[int, int]] = set()
        self._low, self._high = np.full(2, np.inf), np.full(2, -np.inf)
        self.crowded = False

    @property
    def bounds(self) -> tuple[Array, Array]:
        return self._low.copy(), self._high.copy()

    def include(self, points: Any) -> None:
        points = np.reshape(points, (-1, 2))
        if len(points):
            self._low = np.minimum(self._low, points.min(axis=0))
            self._high = np.maximum(self._high, points.max(axis=0))

    def trace(self, outline: str, style: str, link: str = "", tip: str = "") -> None:
        """A path that lies within what is included already."""
        if outline:
            self._shapes.append(self._linked(f'<path class="{style}" d="{outline}"/>', link, tip))

    def line(self, points: Any, style: str, closed: bool = False) -> None:
        self.include(points)
        self.trace(path(points, closed), style)

    def lines(self, shapes: Array, style: str, closed: bool = False) -> None:
        """[shape, point, (x, y)] as one path. Shapes that hide one another are drawn once."""
        count = 2 * shapes.shape[1]
        pattern = "M" + " ".join(["%.1f"] * count) + "Z" * closed
        outlines = dict.fromkeys(pattern % tuple(row) for row in shapes.reshape(-1, count).tolist())
        self.include(shapes)
        self.trace("".join(outlines), style)

    def circle(self, centre: Point, radius: float, style: str, link: str = "", tip: str = "") -> None:
        x, y = centre
        self.include([(x - radius, y - radius), (x + radius, y + radius)])
        shape = f'<circle class="{style}" cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}"/>'
        self._shapes.append(self._linked(shape, link, tip))

    def arrow(self, tail: Point, tip: Point, style: str, head: float = 6.0) -> None:
        along = unit(tip - tail) * head
        side = across(along) * head * 0.38
        self.line([tail, tip - along, tip - along + side, tip, tip - along - side, tip - along], style)

    def reserve(self, start: Point, end: Point, thickness: float = 2.0) -> None:
        """Keep labels off this stretch."""
        start, end = np.asarray(start), np.asarray(end)
        angle = degrees(atan2(*(end - start)[::-1]))
        self._taken |= _cells((start + end) / 2, float(np.linalg.norm(end - start)), thickness, angle)

    def label(
        self, text: str, places: Sequence[Point], angle: float = 0.0, style: str = "", link: str = ""
    ) -> bool:
        """Centre the text on the first of `places` that is free, or leave it out."""
        for place in places:
            if self._taken.isdisjoint(_cells(place, text_width(text), LINE - _CELL, angle)):
                self.write(text, place, angle, style, link)
                return True
        self.crowded = True
        return False

    def label_near(self, text: str, point: Point, towards: Point, style: str = "") -> None:
        """Level text beside a point: on the side `towards` if there is room, else further round."""
        start, half = atan2(towards[1], towards[0]), np.array([text_width(text), LINE]) / 2
        turns = [start + radians(turn) for turn in (0, 45, -45, 90, -90, 135, -135, 180)]
        sides = [np.array([cos(turn), sin(turn)]) for turn in turns]
        places = [point + side / np.abs(side).max() * (half + gap) for gap in (4, 10) for side in sides]
        self.label(text, places, style=style)

    def write(self, text: str, place: Point, angle: float = 0.0, style: str = "", link: str = "") -> None:
        width, (x, y) = text_width(text), place
        c, s = abs(cos(radians(angle))), abs(sin(radians(angle)))
        half = np.array([width * c + LINE * s, width * s + LINE * c]) / 2
        self.include([place - half, place + half])
        self._taken |= _cells(place, width + _CELL, LINE - _CELL, angle)
        turned = f' transform="rotate({angle:.0f} {x:.1f} {y:.1f})"' if angle else ""
        styled = f' class="{style}"' if style else ""
        label = f'<text x="{x:.1f}" y="{y + 3.4:.1f}"{turned}{styled}>'
        self._labels.append((self._link(link) + label, text, "</text>" + "</a>" * bool(link)))

    def dimension(self, stations: Sequence[Point], offset: Point, texts: Sequence[str]) -> None:
        """A chain of dimensions between points in a line, drawn `offset` from them."""
        marks, out = [np.asarray(station) + offset for station in stations], unit(offset)
        along = unit(marks[-1] - marks[0])
        tick = (along + across(along)) * 2.2
        self.line([marks[0], marks[-1]], "dimension")
        self.lines(np.array([[mark - 8 * out, mark + 3 * out] for mark in marks]), "dimension")
        self.lines(np.array([[mark - tick, mark + tick] for mark in marks]), "dimension")
        for place, (start, end, text) in enumerate(zip(marks, marks[1:], texts, strict=False)):
            middle, step, width = (start + end) / 2, np.linalg.norm(end - start), text_width(text)
            if width > step + 2:  # it stands beyond the chain's end
                middle = middle + along * ((step + width) / 2 + 3) * (1 if place else -1)
            self.write(text, middle + 7 * out, reading_angle(along), "measure")

    def finish(self, weight: float = 1.0) -> Drawing:
        """`weight` scales the members' lines, which are thinner in a dense drawing."""
        (x, y), (width, height) = self._low - 4, self._high - self._low + 8
        start = f'<svg viewBox="{x:.0f} {y:.0f} {width:.0f} {height:.0f}" style="--w:{weight:.2f}px">'
        return Drawing(start + "".join(self._shapes), self._labels, min(width / PAGE, 1.0), self.crowded)

    def _linked(self, shape: str, link: str, tip: str) -> str:
        return f"{self._link(link)}<title>{escape(tip)}</title>{shape}</a>" if link else shape

    def _link(self, link: str) -> str:
        # Printing makes an annotation of each link, and PDF readers refuse a page with many thousands.
        return link and (f'<a data-to="{link}">' if self._many_links else f'<a href="#{link}">')


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…"


def _cells(centre: Point, length: float, height: float, angle: float) -> set[tuple[int, int]]:
    """The cells of a coarse grid that a turned rectangle covers."""
    c, s = cos(radians(angle)), sin(radians(angle))
    x, y = float(centre[0]), float(centre[1])
    along, over = ceil(length / _CELL) or 1, ceil(height / _CELL)
    return {
        (int((x + u * c - v * s) // _CELL), int((y + u * s + v * c) // _CELL))
        for u in (length * (i / along - 0.5) for i in range(along + 1))
        for v in (height * (i / over - 0.5) for i in range(over + 1))
    }
