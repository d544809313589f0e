"""Where the railway bridge's saving comes from, step by step: `python -m tests.cases.railway_saving`.

Members only, with no joints or cleats.
"""

import os
import tomllib

import sizer
from tests.command import ROOT

FILE = ROOT / "problems" / "railway-bridge.toml"
HAND_GROUPS = (
    ["main/bottom*"],
    ["main/top*"],
    ["main/diagonal*"],
    ["top/*", "bottom/*"],
    ["stringer-bracing/*"],
)


def variant(train, hand_groups):
    document = tomllib.loads(FILE.read_text(encoding="utf-8"))
    del document["cleats"]
    for part in document["parts"].values():
        part.pop("joints", None)
    for case in ("L", "static"):
        document["parts"]["main"]["loads"][case]["moving"]["vehicle"] = train
    document["variety"] = [{"groups": groups, "max": 1} for groups in HAND_GROUPS if hand_groups]
    return document


if __name__ == "__main__":
    os.chdir(FILE.parent)
    for step in (("rm1921-schemes", True), ("rm1921", True), ("rm1921", False)):
        result = sizer.size(variant(*step))
        print(*step, f"{result.mass / 1000:.1f} t, gap {result.gap:.0%}", flush=True)
