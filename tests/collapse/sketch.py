"""A problem being drawn at random, in m and kN: its code, steel, groups and combinations."""

from itertools import pairwise
from math import exp, log
from random import Random

FAMILIES = {
    "SHS": "jis:SHS",
    "PIPE": "jis:PIPE",
    "2L": "jis:2L gap 10",
    "WF": "jis:WF",
    "T": "jis:T",
    "L": "jis:L",
}
# Of the chords, and of the web.
PAIRINGS = [("SHS", "SHS"), ("PIPE", "PIPE"), ("2L", "2L")] * 2 + [("WF", "WF"), ("WF", "SHS"), ("T", "2L")]
PAIRINGS += [("T", "L"), ("2L", "L")]
IN_SPACE = [("SHS", "SHS"), ("PIPE", "PIPE"), ("PIPE", "PIPE"), ("L", "L")]
CODES = [("aisc360-16", "lrfd")] * 4 + [("aisc360-16", "asd")] * 2 + [("sni1729-2002", "lrfd")] * 2
CODES += [("aisc360-10", "lrfd"), ("aashto-1994", "lrfd"), ("aashto-2020", "lrfd")]
CHORDS = ("top", "bottom", "end", "arch", "leg")


class Sketch(Random):
    def __init__(self, seed):
        super().__init__(seed)
        code, method = self.choice(CODES)
        self.notes = [code, method]
        self.problem = {
            "format": 1,
            "design": {"code": code, "method": method},
            "groups": {"*": {"material": self.choice(["BJ37", "BJ37", "BJ50", "A572-50"])}},
            "loads": {"D": {"self_weight": True}},
        }

    def figure(self, least, most):
        """As likely in the lower half of the ratio as in the upper."""
        return float(f"{exp(self.uniform(log(least), log(most))):.3g}")

    def chance(self, share, note):
        happens = self.random() < share
        self.notes += [note] * happens
        return happens

    def pick(self, *choices):
        self.notes.append(chosen := self.choice(choices))
        return chosen

    def families(self, pairings=PAIRINGS):
        """The candidates of the chords and of the web."""
        chord, web = self.choice(pairings)
        self.notes.append(f"{chord}/{web}")
        groups = self.problem["groups"]
        groups["*"]["candidates"] = [FAMILIES[web]]
        self.chord_candidates = [FAMILIES[chord]]
        # Tees and angles of the web hang on one gusset; a WF has its flanges in the plane as often as not.
        if web == "WF" and self.chance(0.5, "turned"):
            groups["*"]["rotation"] = 90

    def node(self, name, *place):
        self.problem.setdefault("nodes", {})[name] = [round(each, 4) for each in place]
        return name

    def member(self, start, end, role, part="", **keys):
        """`part` tells the groups of one role apart."""
        group = f"{role}{part}"
        self.problem.setdefault("members", {})[f"{start}-{end}"] = {
            "nodes": [start, end],
            "group": group,
            **keys,
        }
        if role in CHORDS:
            self.problem["groups"][group] = {"candidates": self.chord_candidates}
        return f"{start}-{end}"

    def run(self, nodes, role, part=lambda _: ""):
        return [self.member(*pair, role, part(number)) for number, pair in enumerate(pairwise(nodes))]

    def grouping(self, panels, *choices):
        """From a panel's number to its `part`."""
        ways = {
            "role": lambda _: "",
            "pair": lambda panel: min(panel, panels - 1 - panel),
            "thirds": lambda panel: 3 * panel // panels,
            "member": lambda panel: panel,
        }
        return ways[self.pick(*choices)]

    def load(self, case, nodes, *force):
        nodal = self.problem["loads"].setdefault(case, {}).setdefault("nodal", {})
        nodal |= {node: [round(each, 3) for each in force] for node in nodes}

    def gravity(self, nodes, factored):
        """Dead and live load that come to about this much on each node."""
        level = [0] * (len(self.problem["nodes"][nodes[0]]) - 1)
        self.load("D", nodes, *level, -0.3 * factored)
        self.load("L", nodes, *level, -0.4 * factored)

    def finished(self, kind):
        """`W` is a wind that blows either way, `U` an uplift, and `H` the live load on one half alone."""
        cases = {*self.problem["loads"], *self.problem.get("template", {}).get("loads", ())}
        asd = self.problem["design"]["method"] == "asd"
        dead, least, live, wind = (1, 0.6, 1, 0.6) if asd else (1.2, 0.9, 1.6, 1)
        combinations = {
            "gravity": {"D": dead, "L": live},
            "half": {"D": dead, "H": live},
            "wind": {"D": dead, "L": 0.7, "W": [wind, -wind]},
            "uplift": {"D": least, "U": wind},
        }
        self.problem["combinations"] = {
            name: {"factors": factors} for name, factors in combinations.items() if cases >= set(factors)
        }
        return {"title": f"{kind}: {', '.join(self.notes)}", **self.problem}
