"""Cost and embodied carbon: what each piece is charged for, item by item. Rates are for kg and mm."""

import tomllib
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from sizer.arrays import Numbers
from sizer.files import data_folder
from sizer.model.prices import Piece, SetUp
from sizer.sections.pairs import PAIRS
from sizer.units import Units

ANY, PLATE = "*", "plate"  # entries of a table by family
OVERFILL = 1.2  # the weld metal that is laid, over that of the fillet as drawn


class Charge(NamedTuple):
    """`item` is the key of its price. `quantity` is net, in kg, mm, mm² or pieces: waste is in the `amount`."""

    item: str
    quantity: Numbers
    amount: Numbers


def entry(table: Mapping[str, float], family: str, welded: bool = False) -> str:
    """The key that serves this family. A built-up is plate, unless its family is always one and is named."""
    if welded:
        return family if family in table and family != "T" else PLATE
    return next(key for key in (family, PAIRS.get(family, ANY), ANY) if key in table)


@dataclass(frozen=True, kw_only=True)
class Tariff(ABC):
    """Prices that a result shows."""

    unit: str
    steel: Mapping[str, float]  # of a kg bought, by family
    waste: Mapping[str, float]  # bought beyond the net mass, as a share of it
    set_up: SetUp = field(default_factory=SetUp)
    illustrative: tuple[str, ...] = ()  # the keys of the shipped figures that the problem can use
    least_for_a_kg: float = 0.0

    @abstractmethod
    def charges(self, piece: Piece) -> Iterator[Charge]: ...

    def of(self, piece: Piece) -> Numbers:
        return sum(charge.amount for charge in self.charges(piece))

    def bought(self, family: str, welded: bool = False) -> float:
        """Of a net kg, with its waste."""
        price, waste = (table[entry(table, family, welded)] for table in (self.steel, self.waste))
        return price * (1 + waste)

    def _steel(self, piece: Piece) -> Charge:
        family = {"profile": piece.family, "angle": "L"}.get(piece.kind, PLATE)
        item = PLATE if piece.welded or family == PLATE else "steel"
        return Charge(item, piece.mass, self.bought(family, piece.welded) * piece.mass)


@dataclass(frozen=True, kw_only=True)
class Carbon(Tariff):
    """Cradle to gate, on the mass that is bought. Bolts and weld metal count as plate."""

    def charges(self, piece: Piece) -> Iterator[Charge]:
        plate = self.steel[PLATE]
        if piece.kind in ("bolt", "anchor"):
            yield Charge(piece.kind, piece.count, plate * piece.mass)
        elif piece.kind == "weld":
            yield Charge("weld", piece.length, plate * OVERFILL * piece.mass)
        else:
            yield self._steel(piece)
            yield Charge("seam" if piece.welded else "weld", piece.weld, plate * OVERFILL * piece.weld)


class BoltPrice(NamedTuple):
    """Set in place."""

    each: float
    for_a_kg: float = 0.0
    pretension: float = 0.0

    def of(self, bolts: Piece) -> Numbers:
        return (self.each + self.pretension * bolts.pretensioned) * bolts.count + self.for_a_kg * bolts.mass


@dataclass(frozen=True, kw_only=True)
class Cost(Tariff):
    """Made, painted and erected, before tax."""

    cut: float  # each end of a profile
    cut_area: float  # and each mm² of it
    plate_cutting: float  # each mm² of edge
    drilling: float  # each mm
    bolt: Mapping[float | str, BoltPrice]  # by diameter, or ANY
    anchor: Mapping[float | str, BoltPrice]
    weld: float  # each kg that is laid in the shop, and twice that on site
    seam: float
    handling: float  # each piece
    assembly: float  # each kg
    paint: float  # each mm²
    erection: float  # each kg
    tax: float  # a share, in the bill of quantities alone

    def charges(self, piece: Piece) -> Iterator[Charge]:
        if piece.kind in ("bolt", "anchor"):
            yield Charge(piece.kind, piece.count, self._bolts(piece))
            yield _at("drilling", piece.grip * piece.count, self.drilling)
        elif piece.kind == "weld":
            yield Charge("weld", piece.length, self.weld * (1 + piece.on_site) * OVERFILL * piece.mass)
        else:
            yield self._steel(piece)
            if piece.kind in ("profile", "angle") and not piece.welded:
                yield Charge("cut", 2 * piece.count, 2 * self.cut * piece.count + self.cut_area * piece.cut)
            else:
                yield _at("plate_cutting", piece.cut, self.plate_cutting)
            item, rate = ("seam", self.seam) if piece.welded else ("weld", self.weld)
            yield _at(item, piece.weld, rate * OVERFILL)
            yield _at("handling", piece.count, self.handling)
            yield _at("paint", piece.surface, self.paint)
        yield _at("assembly", piece.mass, self.assembly)
        yield _at("erection", piece.mass, self.erection)

    def _bolts(self, piece: Piece) -> Numbers:
        prices = self.anchor if piece.kind == "anchor" else self.bolt
        if np.ndim(piece.size) == 0:
            return prices.get(round(float(piece.size), 3), prices[ANY]).of(piece)
        amount, size = prices[ANY].of(piece), np.round(piece.size, 3)
        for diameter in prices.keys() - {ANY}:
            amount = np.where(size == diameter, prices[diameter].of(piece), amount)
        return amount


def _at(item: str, quantity: Numbers, rate: float) -> Charge:
    return Charge(item, quantity, rate * quantity)


def is_rupiah(currency: str) -> bool:
    return currency.lower().rstrip(".") in ("rp", "idr", "rupiah")


def unit_of_price(key: str, units: Units) -> float:
    """What a price of this key is for, in kg and mm: divide by it on the way in."""
    mass, length, section = (units.factor(each) for each in ("mass", "length", "section"))
    by_mass = dict.fromkeys(("steel", PLATE, "weld", "seam", "assembly", "erection"), mass)
    return (by_mass | {"plate_cutting": length * section, "drilling": section, "paint": length**2}).get(
        key, 1
    )


@cache
def shipped_list() -> Mapping[str, Any]:
    """By key, for kg and mm. Not to be changed."""
    text = (data_folder("catalogs") / "prices" / "illustrative.toml").read_text(encoding="utf-8")
    return {
        key: value / unit_of_price(key, Units()) if isinstance(value, int | float) else value
        for key, value in tomllib.loads(text).items()
    }


def cost_of(given: Mapping[str, Any], scale: float = 1.0) -> Cost:
    """These prices, for kg and mm, and for the rest the shipped ones times `scale`. `cost_of({})` is that list."""
    shipped = shipped_list()
    extras = {key: scale * value for key, value in shipped["extras"].items()}

    def price(key: str) -> float:
        return float(given.get(key, scale * shipped[key]))

    def bolts(key: str) -> dict[float | str, BoltPrice]:
        usual = BoltPrice(scale * shipped[key], extras["bolt_mass"], extras["pretension"])
        return {ANY: usual} | {size: BoltPrice(each) for size, each in given.get(key, {}).items()}

    plain = "cut", "plate_cutting", "drilling", "weld", "seam", "handling", "assembly", "paint", "erection"
    rates: dict[str, Any] = {key: price(key) for key in plain}
    return Cost(
        unit=given.get("currency", shipped["currency"]),
        steel=_by_family(given, "steel", scale),
        waste=_by_family(given, "waste"),
        set_up=SetUp(*map(price, SetUp._fields)),
        illustrative=tuple(key for key in shipped if key not in given and key != "extras"),
        cut_area=0.0 if "cut" in given else extras["cut_area"],
        bolt=bolts("bolt"),
        anchor=bolts("anchor"),
        tax=given.get("tax", shipped["tax"]),
        **rates,
    )


def carbon_of(given: Mapping[str, Any]) -> Carbon:
    return Carbon(unit="kgCO2e", steel=_by_family(given, "carbon"), waste=_by_family(given, "waste"))


def _by_family(given: Mapping[str, Any], key: str, scale: float = 1.0) -> dict[str, float]:
    """The user's figure for any family serves plates too, and leaves nothing to the shipped list."""
    own = given.get(key, {})
    if ANY in own:
        return {PLATE: own[ANY], **own}
    return {family: scale * value for family, value in shipped_list()[key].items()} | own
