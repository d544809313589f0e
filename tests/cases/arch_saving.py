"""Where the arch bridge's saving comes from, step by step: `python -m tests.cases.arch_saving`.

Members only. `arch_printed_forces.csv` has the factored forces that the hand design was made for.
"""

import copy
import csv
import os
import tomllib
from math import isfinite

import sizer
from tests.command import ROOT

FILE = ROOT / "problems" / "arch-bridge.toml"
# The printed forces are too large for the file's own candidates.
HEAVY = {
    "family": "BOX",
    "h": [550, 600, 650, 700],
    "b": "width",
    "tw": [36, 40, 45, 50, 55, 60, 65, 70, 75, 80],
    "tf": [16, 25, 32, 40, 50],
}
CHORDS, WEB = ["chords", "heavy"], ["channels", "boxes", "chords"]
HAND_GROUPS = {
    "upper": {"section": "BOX 558.8x430x75x75 inset 60", "candidates": CHORDS},
    "tie": {"section": "BOX 558.8x430x55x65 inset 60", "candidates": CHORDS},
    "vertical": {"section": "BOX 457x430x25x25 inset 50", "candidates": WEB},
    "web": {"section": "2C15X50 toes-in width 531.6", "candidates": WEB},
    "bracing": {
        "section": "2C12X30 toes-in width 304.8 area 11381",
        "candidates": ["braces", "struts"],
        "secondary": True,
    },
}


def members_only():
    document = tomllib.loads(FILE.read_text(encoding="utf-8"))
    for table in (document, *document["parts"].values()):
        table.pop("joints", None)
    return document


def without_portals(document):
    document = copy.deepcopy(document)
    del document["parts"]["portals"]
    return document


def hand_group(part, group):
    if part != "main":
        return "bracing"
    if group.startswith("upper"):
        return "upper"
    return {"tie": "tie", "end-post": "tie", "vertical1": "vertical"}.get(group, "web")


def in_hand_groups(document):
    document = copy.deepcopy(document) | {"groups": HAND_GROUPS}
    document["catalogs"]["heavy"] = HEAVY
    for name, part in document["parts"].items():
        del part["groups"]
        with open(part["tables"].pop("members"), encoding="utf-8") as stream:
            part["members"] = {
                row["member"]: {"nodes": [row["start"], row["end"]]}
                | ({"group": hand_group(name, row["group"])} if row["group"] else {"same_as": row["same_as"]})
                for row in csv.DictReader(stream)
            }
    return document


def under_printed_forces(document):
    return {key: document[key] for key in ("format", "parameters", "materials", "catalogs", "groups")} | {
        "design": {"code": "aashto-1994"},
        "tables": {"forces": "../tests/cases/arch_printed_forces.csv"},
    }


def main():
    os.chdir(FILE.parent)
    whole = members_only()
    coarse = in_hand_groups(without_portals(whole))
    steps = {
        "printed forces, five groups": under_printed_forces(coarse),
        "corrected loads": coarse,
        "finer groups": without_portals(whole),
        "the portals' bending": whole,
    }
    for name, document in steps.items():
        masses = []
        result = sizer.size(document, time_limit=60, progress=lambda now, seen=masses: seen.append(now.mass))
        first = next(mass for mass in masses if isfinite(mass))
        print(
            f"{name}: {result.member_mass:,.0f} kg, {result.status}, gap {result.gap:.1%};"
            f" {first - result.mass:,.0f} kg under the first design that passed;"
            f" the hand design's largest ratio is {result['today']['max_ratio']:.2f}",
            flush=True,
        )


if __name__ == "__main__":
    main()
