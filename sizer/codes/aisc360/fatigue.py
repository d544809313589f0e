"""The allowable stress range, AISC 360-16 Appendix 3."""

from collections.abc import Mapping

from sizer.codes.citation import cite, said
from sizer.codes.working import Working, rule
from sizer.errors import InputError, suggest

# Table A-3.1: Cf, and the threshold in MPa. C' stands for a stiffener's toe, which is category C here.
_CATEGORIES = {
    "A": (25.0, 165.0),
    "B": (12.0, 110.0),
    "B'": (6.1, 83.0),
    "C": (4.4, 69.0),
    "C'": (4.4, 69.0),
    "D": (2.2, 48.0),
    "E": (1.1, 31.0),
    "E'": (0.39, 18.0),
    "F": (1.5, 55.0),
}


def find_category(category: str, known: Mapping[str, tuple[float, float]]) -> tuple[str, float, float]:
    """Its name, constant and threshold."""
    name = category.strip().upper().replace("′", "'").replace("’", "'")
    if name not in known:
        raise InputError(f"'{category}' is not a fatigue category. {suggest(name, known)}")
    return name, *known[name]


def stress_range(category: str, cycles: float | None) -> Working:
    """Eq. A-3-1M, and A-3-2M for the shear on a weld's throat."""
    name, cf, threshold = find_category(category, _CATEGORIES)
    clause = cite(said("Appendix {number}", number="3"), "category {name}", name=name)
    if cycles is None:
        return rule(cite(clause, "infinite life"), "FTH", threshold, FTH=threshold)
    (factor, power), n = (690, 0.167) if name == "F" else (6900, 0.333), max(cycles, 1.0)
    value = max(factor * (cf / n) ** power, threshold)
    return rule(clause, f"max({factor}·(Cf/n)^{power}, FTH)", value, Cf=cf, n=n, FTH=threshold)
