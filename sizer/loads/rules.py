"""Impact and wind, by the rules in catalogs/loads."""

from math import log
from typing import NamedTuple

from sizer.errors import InputError
from sizer.expressions import Scope
from sizer.loads.data import Expected, expects, look_up, recalled, shipped
from sizer.messages import Message


class NamedRule(NamedTuple):
    """What a named rule gives, and the warnings that go with its use."""

    value: float
    notes: tuple[str, ...] = ()


def impact(name: str, span: float) -> NamedRule:
    """The fraction added to the static load, on a span in mm."""
    key, rule = look_up(name, shipped("impact"), "impact rule")
    value = Scope(parameters={"L": span / 1e3}).number(rule["impact"])
    return NamedRule(value, recalled(Message("Impact '{rule}'", rule=key), rule.get("recalled", "")))


def wind_expects(name: str) -> Expected | None:
    """The rule's standard, and its loads that go with the wind but have no rule here."""
    return expects(look_up(name, shipped("wind"), "wind rule")[1])


def wind_load(
    name: str, exposed: float, height: float, terrain: str = "open", speed: float | None = None
) -> NamedRule:
    """Wind on both trusses of a bridge, in N/mm (SNI 1725 9.6.1, AASHTO LRFD 1994 3.8.1).

    V = 2.5 V0 (V10 / VB) ln(Z / Z0) from 10 m up, and V10 below; the pressure is pB (V / VB)².
    `exposed` is one truss's area per length and `height` is Z, in mm. `speed` is V10 in km/h.
    """
    key, rule = look_up(name, shipped("wind"), "wind rule")
    _, ground = look_up(terrain, rule["terrain"], "terrain")
    if speed is not None and not 50 <= speed <= 400:
        raise InputError(
            f"a design wind of {speed:g} km/h is not plausible. Give `speed` in km/h, not in m/s."
        )
    ratio = 1.0 if speed is None else speed / rule["base_speed"]
    if height >= 10e3:
        ratio *= 2.5 * ground["v0"] / rule["base_speed"] * log(height / ground["z0"])
    load = sum(rule["pressures"]) * 1e-3 * ratio**2 * exposed
    notes = recalled(Message("Wind '{rule}'", rule=key), rule.get("recalled", ""))
    return NamedRule(max(load, sum(rule["least"])), notes)
