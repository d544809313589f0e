"""A clause's figure together with its working, so that one calculation both decides and explains.

A formula is an expression, then the definitions of its symbols, parted by semicolons. The elements of
an array may take different branches of a clause, each with its own text.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from sizer.arrays import Indices, Mask, Numbers, is_sound
from sizer.codes.citation import around, in_turn, said
from sizer.codes.symbols import QUANTITIES
from sizer.messages import Message
from sizer.model import Limit, Strength, Term
from sizer.units import Quantity

Method = Literal["lrfd", "asd"]
Terms = dict[str, Numbers]

# Branches that are not taken may divide by zero. `Basis.strength` turns whatever is unsound into 0.
quiet = np.errstate(all="ignore")


@dataclass(frozen=True)
class Working:
    """`branch` says, for each element, which of the clauses and formulas gave its value."""

    value: Numbers
    clauses: tuple[str, ...]
    formulas: tuple[str, ...]
    terms: Mapping[str, Numbers]
    branch: Indices | int = 0

    def feeds(self, symbol: str, clause: str, formula: str, value: Numbers, /, **terms: Numbers) -> "Working":
        """The next step, which uses this value as `symbol`. `{}` in its clause stands for this one's."""
        return Working(
            value,
            tuple(around(clause, earlier) for earlier in self.clauses),
            tuple(in_turn("", formula, f"; {symbol} = ", earlier) for earlier in self.formulas),
            {symbol: self.value, **terms, **self.terms},
            self.branch,
        )

    def cited(self, clause: str) -> "Working":
        """Under another clause text, in which `{}` stands for the present one."""
        clauses = tuple(around(clause, earlier) for earlier in self.clauses)
        return Working(self.value, clauses, self.formulas, self.terms, self.branch)

    def noting(self, definition: str, /, **terms: Numbers) -> "Working":
        """With one more definition at the end of every formula."""
        formulas = tuple(in_turn("; ", formula, definition) for formula in self.formulas)
        return replace(self, formulas=formulas, terms={**self.terms, **terms})


def rule(clause: str, formula: str, value: Numbers, /, **terms: Numbers) -> Working:
    return Working(value, (clause,), (formula,), terms)


def refusal(reason: str) -> Working:
    """No strength, for what a clause does not cover."""
    return rule(reason, "0", 0.0)


def either(mask: Mask | bool, chosen: Working, otherwise: Working) -> Working:
    """`chosen` where the mask holds."""
    if not (count := np.count_nonzero(mask)):
        return otherwise
    if count == np.size(mask):
        return chosen
    terms = {**otherwise.terms, **chosen.terms}
    for symbol in chosen.terms.keys() & otherwise.terms.keys():
        if chosen.terms[symbol] is not otherwise.terms[symbol]:
            terms[symbol] = np.where(mask, chosen.terms[symbol], otherwise.terms[symbol])
    return Working(
        np.where(mask, chosen.value, otherwise.value),
        otherwise.clauses + chosen.clauses,
        otherwise.formulas + chosen.formulas,
        terms,
        np.where(mask, chosen.branch + len(otherwise.clauses), otherwise.branch),
    )


def lesser(first: Working, second: Working, applies: Mask | bool = True) -> Working:
    """`second` where it applies and is lower. NaN counts as lowest, so that it is never lost."""
    return either(applies & ((second.value < first.value) | np.isnan(second.value)), second, first)


def no_rule(name: str, quantity: Quantity) -> Strength:
    """A force that no clause covers fails: it is never passed in silence."""
    return Strength(name, said("no rule for this section under this code"), 0.0, quantity)


class Article(NamedTuple):
    """Where a standard gives a limit state, and its φ. `{}` stands for the name of the branch taken."""

    clause: str
    phi: Numbers = 1.0
    recalled: bool = False


class _Branched(Strength):
    """Holds the terms of all its branches. A check shows those of its own."""

    def terms_in(self, formula: str) -> list[Term]:
        symbols = _symbols(formula)
        return [term for term in self.terms if term.symbol in symbols]


@lru_cache(maxsize=1024)
def _symbols(formula: str) -> frozenset[str]:
    return frozenset(re.findall(r"[^\W\d²³⁴][^\W²³⁴]*", formula))


UNKNOWN = refusal(Message("cannot be applied: a figure of the section or the steel is not known"))
_NOMINAL: dict[Quantity, str] = {"force": "Rn", "moment": "Mn", "stress": "Fn"}


@dataclass(frozen=True)
class Basis:
    """A standard's name, and how it turns a nominal strength into an available one."""

    standard: str
    method: Method = "lrfd"
    shows_working: bool = (
        True  # else a strength has only its name and its figure, which is all that a table needs
    )

    def share(self, phi: Numbers) -> Numbers:
        """φ, or 1/Ω with Ω = 1.5/φ rounded as in AISC 360."""
        return phi if self.method == "lrfd" else 1 / (np.rint(1.5 / phi * 100) / 100)

    def strength(
        self, name: str, nominal: Working, phi: Numbers, quantity: Quantity = "force", recalled: bool = False
    ) -> Strength:
        """The available strength. It is 0 wherever the nominal one is not a sound number."""
        symbol, share = _NOMINAL[quantity], self.share(phi)
        nominal = _sound(nominal)
        if not self.shows_working:
            return Strength(name, "", share * nominal.value, quantity)
        if self.method == "lrfd":
            available = nominal.feeds(symbol, "{}", f"φ·{symbol}", share * nominal.value, φ=phi)
        else:
            available = nominal.feeds(symbol, "{}", f"{symbol}/Ω", share * nominal.value, Ω=1 / share)
        return self.allowance(name, available, quantity, recalled)

    def allowance(
        self, name: str, allowed: Working, quantity: Quantity = "number", recalled: bool = False
    ) -> Strength:
        """A figure that takes neither φ nor Ω."""
        allowed = _sound(allowed)
        clauses = [in_turn(" ", self.standard, clause) for clause in allowed.clauses]
        return _Branched(
            name,
            np.array(clauses, dtype=object)[allowed.branch],
            allowed.value if np.ndim(allowed.value) else float(allowed.value),
            quantity,
            np.array(allowed.formulas, dtype=object)[allowed.branch],
            tuple(Term(symbol, value, QUANTITIES[symbol]) for symbol, value in allowed.terms.items()),
            recalled,
        )

    def limit(
        self,
        name: str,
        demand: Working,
        allowed: Numbers,
        quantity: Quantity = "number",
        recalled: bool = False,
    ) -> Limit:
        """A rule whose working is that of its demand. An unsound demand is infinite."""
        shape = np.broadcast_shapes(np.shape(demand.value), np.shape(allowed))
        cap = replace(demand, value=allowed + np.zeros(shape))
        amount = np.where(np.isnan(demand.value), np.inf, demand.value + np.zeros(shape))
        return Limit(amount if shape else float(amount), self.allowance(name, cap, quantity, recalled))


def spread(working: Working, like: Numbers) -> Working:
    """With one value for each element of `like`, though all may have taken a constant branch."""
    return replace(working, value=working.value + np.zeros(np.shape(like)))


def _sound(working: Working) -> Working:
    if is_sound(value := working.value):
        return working
    return spread(either(np.isfinite(value) & (value >= 0), working, UNKNOWN), value)
