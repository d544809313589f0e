"""Small problems, and a reader of the HTML that they give."""

from html.parser import HTMLParser

from sizer.report import excel, html
from sizer.report.calculation.outlines import PAGE, WORKBOOK, calculation
from sizer.report.languages import Language


def html_report(result, lang="en"):
    return html.html_report(calculation(result, PAGE), Language(lang))


def workbook(result):
    return excel.workbook(calculation(result, WORKBOOK), Language())


def triangle(group="bars", member="AC", node="C", case="P", section="SHS 100x100x6", load=60, **more):
    """A 3-4-5 truss on a span of 8 m. Under 60 kN its rafters carry 50 kN and its tie 40 kN."""
    return {
        "format": 1,
        "nodes": {"A": [0, 0], "B": [8, 0], node: [4, 3]},
        "supports": {"A": "pin", "B": "roller"},
        "groups": {group: {"material": "BJ37", "section": section}},
        "members": {
            "AB": {"nodes": ["A", "B"], "group": group},
            member: {"nodes": ["A", node], "group": group},
            "BC": {"nodes": ["B", node], "group": group},
        },
        "loads": {case: {"nodal": {node: [0, -load]}}},
    } | more


def offered(candidates, **more):
    return triangle(groups={"bars": {"material": "BJ37", "candidates": candidates}}, **more)


def grid(panels, grouping="role", **more):
    """A square roof grid of 8 × panels² bars."""
    size = {"span": 2 * panels, "width": 2 * panels, "depth": 3, "panels": panels}
    loads = {name: {"on": "roof", "per_area": 0.3} for name in ("D", "Lr", "R", "W")}
    return {
        "format": 1,
        "template": {"type": "grid", **size, "grouping": grouping, "loads": loads},
        "groups": {"*": {"material": "BJ37", "section": "PIPE 114.3x4.5"}},
    } | more


class Page(HTMLParser):
    """`text` is what a reader sees, with single spaces; `drawn` are the drawings' labels."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.drawn, self._words, self._last = [], [], [], ""
        self.feed(html)
        self.text = " ".join(" ".join(self._words).replace("\u202f", "").split())
        self.ids = [attributes["id"] for _, attributes in self.tags if "id" in attributes]
        self.links = {attributes["href"] for tag, attributes in self.tags if tag == "a"}

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        self._last = tag

    def handle_endtag(self, tag):
        self._last = ""

    def handle_data(self, data):
        if self._last not in ("style", "script", "pre"):
            self._words.append(data)
        if self._last == "text":
            self.drawn.append(data)

    def count(self, tag, style=None):
        return sum(name == tag and style in (None, found.get("class")) for name, found in self.tags)

    def assert_sound(self):
        """Every link leads to one place in the page, and every drawing has finite coordinates."""
        assert len(set(self.ids)) == len(self.ids)
        assert self.links <= {f"#{name}" for name in self.ids}
        for _, attributes in self.tags:
            for key in ("d", "x", "y", "cx", "cy", "r", "viewbox"):
                assert "n" not in attributes.get(key, "")  # as in nan and inf
        assert not {"nan", "None", "inf"} & set(self.text.split())
