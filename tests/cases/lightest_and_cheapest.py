"""What the shop's rules and the least cost do to two trusses: `python -m tests.cases.lightest_and_cheapest`."""

import sys
import time
import tomllib

import sizer
from tests.command import ROOT

FILES = ("roof-truss", "railway-truss")
VARIANTS = {
    "Lightest, without shop rules": ("mass", False),
    "Lightest": ("mass", True),
    "Cheapest": ("cost", True),
}


def row(name, objective, rules):
    document = tomllib.loads((ROOT / "problems" / f"{name}.toml").read_text(encoding="utf-8"))
    document["design"]["objective"] = objective
    start, result = time.process_time(), sizer.size(document | {"shop": {"rules": rules}, "prices": {}})
    joints, cost = result["connections"].values(), result["cost"]
    gussets = {plate["blank"] for plate in result["plates"].values() if "gusset" in plate["description"]}
    return (
        f"{result.mass:,.1f} kg, members {result.member_mass:,.1f}; Rp {cost['total'] / 1e6:,.2f} million; "
        f"gap {cost.get('gap', result.gap):.1%}; {len({group['section'] for group in result['groups'].values()})} "
        f"sections, {len(gussets)} gussets of {len({plate['blank'] for plate in result['plates'].values()})} blanks, "
        f"{sum(joint['bolts'] for joint in joints)} bolts; {time.process_time() - start:.1f} s"
    )


if __name__ == "__main__":
    for name in sys.argv[1:] or FILES:
        for title, variant in VARIANTS.items():
            print(f"{name}: {title}: {row(name, *variant)}", flush=True)
