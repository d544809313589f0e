"""The objective and the tariffs: the file's prices, and the shipped ones for the rest."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from statistics import fmean
from typing import Any

from sizer.errors import InputError, some
from sizer.inputs.fields import said
from sizer.inputs.part import Part
from sizer.inputs.priced import Priced, priced_in
from sizer.inputs.schema.prices import PricesTable
from sizer.model import Problem
from sizer.model.tariffs import (
    ANY,
    PLATE,
    Tariff,
    carbon_of,
    cost_of,
    entry,
    is_rupiah,
    shipped_list,
    unit_of_price,
)


def read_prices(table: PricesTable | None, top: Part, problem: Problem) -> Problem:
    """After all else, since it matters what the problem can use."""
    objective = problem.settings.objective
    if table is None and objective == "mass":
        return problem
    given, used = _given(table, top), priced_in(problem)
    top.warn_of(list(_idle(given, used)), "Nothing in the problem uses these prices: {names}.")
    tariffs: dict[str, Tariff] = {}
    if table is not None or objective == "cost":
        missing = tuple(key for key in used.keys if key != "carbon" and _is_shipped(key, given, used))
        cost = cost_of(given, _exchange(given, missing, top))
        by_mass = cost.assembly + cost.erection
        # A bolt's price need not grow with its mass.
        bolts = [
            each.for_a_kg
            for key in ("bolt", "anchor")
            if key in used.keys
            for each in vars(cost)[key].values()
        ]
        least = min([*(cost.bought(*each) for each in used.families), *bolts, *[cost.weld] * used.has_welds])
        tariffs["cost"] = replace(cost, illustrative=missing, least_for_a_kg=least + by_mass)
    if table is not None or objective == "carbon":
        carbon = carbon_of(given)
        missing = tuple(key for key in ("carbon", "waste") if _is_shipped(key, given, used))
        least = min([*(carbon.bought(*each) for each in used.families), carbon.steel[PLATE]])
        tariffs["carbon"] = replace(carbon, illustrative=missing, least_for_a_kg=least)
    return replace(problem, tariffs=tariffs, prices=tariffs.get(objective, problem.prices))


def _given(table: PricesTable | None, top: Part) -> dict[str, Any]:
    """For kg and mm."""
    given = {}
    for key, value in said(table).items():
        per = unit_of_price(key, top.units)
        if isinstance(value, dict):
            given[key] = {name: each / per for name, each in value.items()}
        elif value not in (None, ""):
            given[key] = value if key == "currency" else value / per
    if PLATE in given:
        if PLATE in given.setdefault("steel", {}):
            raise InputError("prices.plate: it is also given in `steel`.")
        given["steel"][PLATE] = given.pop(PLATE)
    return given


def _serving(key: str, given: Mapping[str, Any], used: Priced) -> set[str | float]:
    """The entries of a table that the problem needs. `ANY` stands for all that the user does not name."""
    own = given.get(key, {})
    if key in ("bolt", "anchor"):
        return {size if size in own else ANY for size in used.diameters[key]}
    named = {entry({ANY: 0.0, PLATE: 0.0, **own}, *each) for each in used.families}
    return {name if name in own else ANY for name in named}


def _is_shipped(key: str, given: Mapping[str, Any], used: Priced) -> bool:
    if not isinstance(given.get(key), dict):
        return key not in given
    return ANY not in given[key] and ANY in _serving(key, given, used)


def _idle(given: Mapping[str, Any], used: Priced) -> Iterator[str]:
    for key, value in given.items():
        if key not in (*used.keys, "currency", "tax"):
            yield key
        elif isinstance(value, dict):
            for name in (name for name in value if name != ANY and name not in _serving(key, given, used)):
                place = f"{key}.{name}" if isinstance(name, str) else f"{key}.M{name:g}"
                yield place.replace("steel.plate", PLATE)


def _too_low(given: Mapping[str, Any]) -> Iterator[str]:
    """Those that may be in other money, or have lost their thousands to a point."""
    for key in (key for key in given if key not in ("currency", "waste", "tax", "carbon")):
        own, usual = (each[key] for each in (given, shipped_list()))
        least = (min(usual.values()) if isinstance(usual, dict) else usual) / 50
        if any(0 < price < least for price in (own.values() if isinstance(own, dict) else [own])):
            yield key


def _exchange(given: Mapping[str, Any], missing: tuple[str, ...], top: Part) -> float:
    """The file's money for a rupiah of the shipped list. Another currency goes by its price of steel."""
    currency, shipped = given.get("currency", "Rp"), shipped_list()["steel"]
    ratios = [price / shipped[entry(shipped, name)] for name, price in given.get("steel", {}).items()]
    scale, lacking = fmean(ratios or [0.0]), [key for key in missing if key != "waste"]
    if is_rupiah(currency):
        top.warn_of(
            list(_too_low(given)) if lacking else [],
            "These prices are under a fiftieth of the usual ones in rupiah, and prices in rupiah are added to "
            "them: {names}. Write 15000 for Rp 15.000, or name your `currency`.",
        )
        return 1.0
    if lacking and not scale:
        raise InputError(
            f"prices: the shipped prices are in rupiah, and cannot be added to {currency}. Give a price of `steel` "
            f"above 0, in proportion to which they are converted; or give all of these: {some(lacking, 20)}."
        )
    if lacking:
        top.warn(
            "The shipped prices are converted in proportion to your price of steel, as if 1 {currency} were "
            "Rp {rate:.5g}. Where wages are higher than in Indonesia, that makes the work too cheap.",
            currency=currency,
            rate=1 / scale,
        )
    return scale
