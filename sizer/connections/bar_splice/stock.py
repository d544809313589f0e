"""How long a piece may be."""

from math import inf

from sizer.model import Shop
from sizer.sections import Section

TRIM = 10.0  # is lost from each bar
SHORT_BAR, _LONG_BAR = 6000.0, 12000.0


def bar_length(section: Section, shop: Shop) -> float:
    """Of the bars in stock. Infinite where the rule is lifted, and for a section that is welded from plates."""
    if section.welded:
        return inf
    return shop.bar_length or (_LONG_BAR if section.family in ("WF", "I", "T") else SHORT_BAR)


def longest_piece(section: Section, shop: Shop) -> float:
    return min(bar_length(section, shop) - TRIM, shop.truck_length)
