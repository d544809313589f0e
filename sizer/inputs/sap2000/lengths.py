"""Buckling lengths from the steel design overwrites, where 0 leaves a figure to the program."""

from typing import Any

from sizer.inputs.import_sentences import Lost
from sizer.inputs.sap2000.groups import SapGroups
from sizer.inputs.sap2000.job import Job
from sizer.inputs.sap2000.records import SapRecord

_AMPLIFIERS = ("B1Major", "B1Minor", "B2Major", "B2Minor")
_OTHER_OVERWRITES = ("Fy", "AreaRatio", "RLLF", "Pnc", "Pnt", "Mn3", "Mn2", *_AMPLIFIERS)


def overwritten_lengths(job: Job, lengths: dict[str, float], groups: SapGroups) -> dict[str, dict[str, Any]]:
    """By frame, its members' keys. SAP2000's ratios are of the whole frame's length."""
    found = {}
    for row in job.export.starting("OVERWRITES - STEEL DESIGN"):
        if (label := row.name("Frame")) not in lengths:
            continue
        for name in _OTHER_OVERWRITES:
            if row.word(name, "0").strip("0") not in ("", "programdetermined"):
                job.leave_out(Lost.OVERWRITE.format(name=name), label)
        buckling = {
            axis: job.shown(ratio * lengths[label], "length")
            for axis, side in zip("yx" if groups.is_turned(label) else "xy", ("Major", "Minor"), strict=True)
            if (ratio := _ratio(row, f"XL{side}", (f"K1{side}", f"K2{side}", f"XK{side}")))
        }
        keys = {
            "buckling_length": buckling,
            "unbraced_length": job.shown(_ratio(row, "XLLTB", ("KLTB",)) * lengths[label], "length"),
            "cb": _figure(row, "Cb"),
        }
        found[label] = {key: value for key, value in keys.items() if value}
    return found


def _ratio(row: SapRecord, length: str, factors: tuple[str, ...]) -> float:
    share, k = _figure(row, length), max(_figure(row, name) for name in factors)
    return (share or 1.0) * (k or 1.0) if share or k else 0.0


def _figure(row: SapRecord, name: str) -> float:
    return 0.0 if row.word(name, "0") == "programdetermined" else max(row.number(name, default=0.0), 0.0)
