"""Size seeded structures, and load each to collapse in OpenSeesPy. Given problem files, judge their designs.

`elastic` is the linear buckling factor of the perfect frame, and `collapse` the multiple of the factored load that
the crooked one carried, up to 1.15. Both are nominal, with no φ. The exit status is 1 if any falls or is undecided.
"""

import argparse
import json
import sys
from functools import partial
from importlib import import_module
from pathlib import Path

import sizer
from tests.benchmarks.common import table
from tests.collapse.frame import JOINTS
from tests.collapse.hunt import SAFE, examined, findings, hunt
from tests.collapse.structures import structure


def seeds(text):
    """`0:300` is the seeds from 0 to 299, `3:300:20` those of one kind, and `4,17` those two."""
    parts = [[int(number) for number in part.split(":")] for part in text.split(",")]
    return [seed for part in parts for seed in (range(*part) if len(part) > 1 else part)]


def fell(record):
    return record.get("ending") == "falls"


def undecided(record):
    return "error" in record or record.get("ending") == "solver"


def line(record):
    words = [f"{record['seed']:>4} {record['kind']:<16}"] if "seed" in record else []
    words.append(f"{record.get('status', ''):<10}")
    if record.get("mass") is not None:
        words.append(f"{record['mass']:>6.0f} kg {record['sizing']:>4.1f} s")
    if "elastic" in record:
        words.append(f"elastic {record['elastic']:>5.2f}")
    if "collapse" in record:
        words.append(f"collapse {record['collapse']:.2f} {record['judging']:>4.1f} s  {record['ending']}")
    if record.get("movement"):
        words.append(f"in {record['loading']} ({record['shape']}): {record['movement']}")
    return " ".join(words + [record[key] for key in ("note", "error") if key in record])


def summary(records):
    def row(kind, own):
        judged = [record for record in own if "collapse" in record and record["ending"] != "solver"]
        return [
            kind,
            len(own),
            sum(record.get("status") in SAFE for record in own),
            sum(record.get("elastic", 1) < 1 for record in own),
            sum(map(fell, own)),
            sum(map(undecided, own)),
            f"{min(record['collapse'] for record in judged):.2f}" if judged else "",
            " ".join(str(record["seed"]) for record in own if fell(record) or undecided(record))
            if kind != "all"
            else "",
        ]

    kinds = sorted({record["kind"] for record in records})
    rows = [row(kind, [record for record in records if record["kind"] == kind]) for kind in kinds]
    header = ["Kind", "Tried", "Called safe", "Elastic < 1", "Collapse < 1", "Undecided", "Lowest", "Seeds"]
    table("By kind", header, [*rows, row("all", records)])


def judge_files(paths, joints):
    records = []
    for path in paths:
        problem = sizer.load(path)
        result = sizer.check(problem)
        records.append(record := {"status": result.status})
        for part in findings(problem, result, joints):
            record |= part
        print(path, line(record), flush=True)
    return records


def judge_seeds(options):
    options.out.mkdir(parents=True, exist_ok=True)
    examine = partial(examined, joints=options.joints, time_limit=options.time_limit, folder=options.out)
    sizer.load(structure(0))  # what this imports, each forked process then has
    records = []
    with (options.out / "records.jsonl").open("w") as file:
        for record in hunt(options.seeds, examine, options.jobs, options.patience):
            records.append(record)
            print(json.dumps(record), file=file, flush=True)
            print(line(record), flush=True)
    summary(records)
    print(f"\nEach seed's problem (.json) and design (.toml) are in {options.out}.")
    return records


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.collapse", description=__doc__)
    parser.add_argument("files", nargs="*", metavar="FILE", help="problems with a design, in place of seeds")
    parser.add_argument("--seeds", type=seeds, default="0:300", help=seeds.__doc__)
    parser.add_argument("--joints", choices=JOINTS, default="rigid")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument(
        "--out", type=Path, default="build/collapse", help="the folder for problems, designs and records"
    )
    parser.add_argument("--time-limit", type=float, default=10, help="seconds for sizing one structure")
    parser.add_argument("--patience", type=float, default=180, help="seconds until one structure is given up")
    options = parser.parse_args()
    try:
        import_module("openseespy.opensees")
    except (ImportError, RuntimeError):
        parser.error(
            'this needs OpenSeesPy: pip install -e ".[opensees]", and on Debian libblas3 and liblapack3'
        )
    records = judge_files(options.files, options.joints) if options.files else judge_seeds(options)
    return int(any(fell(record) or undecided(record) for record in records))


if __name__ == "__main__":
    sys.exit(main())
