"""A demand against a strength, for one design or for a whole grid of them."""

from dataclasses import replace
from typing import NamedTuple

from sizer.arrays import Numbers
from sizer.codes.citation import said
from sizer.messages import Message
from sizer.model import Check, Strength, Term
from sizer.units import Quantity

Terms = tuple[Term, ...]


class Rule(NamedTuple):
    """`working` is the demand's formula, followed by the definitions of its symbols."""

    name: str
    demand: Numbers
    strength: Strength
    working: str = ""
    terms: Terms = ()

    def check(self, combination: str = "", multiplier: float = 1.0) -> Check:
        check = self.strength.against(float(self.demand), combination, multiplier=multiplier)
        shown = {term.symbol for term in check.terms}
        terms = (term._replace(value=float(term.value)) for term in self.terms if term.symbol not in shown)
        formula = with_demand(check.formula, self.working) if self.working else check.formula
        return replace(check, name=self.name, formula=formula, terms=(*check.terms, *terms))


def with_demand(formula: str, working: str) -> Message:
    return Message("{formula}; demand = {working}", formula=formula, working=working)


def _terms(quantity: Quantity, values: dict[str, Numbers]) -> Terms:
    return tuple(Term(symbol, value, quantity) for symbol, value in values.items())


def forces(**values: Numbers) -> Terms:
    return _terms("force", values)


def moments(**values: Numbers) -> Terms:
    return _terms("moment", values)


def sizes(**values: Numbers) -> Terms:
    return _terms("section", values)


def areas(**values: Numbers) -> Terms:
    return _terms("area", values)


def stresses(**values: Numbers) -> Terms:
    return _terms("stress", values)


def numbers(**values: Numbers) -> Terms:
    return _terms("number", values)


def room(name: str, clause: str, needed: Numbers, present: Numbers) -> Rule:
    """A rule of geometry, in which `needed` may be no more than `present`."""
    return Rule(name, needed, Strength(name, clause, present, "section", "s", sizes(s=present)))


def so_that(name: str, aim: str, needed: Numbers, present: Numbers) -> Rule:
    """The same where no clause asks for it. `name` and `aim` are templates."""
    return room(said(name), said(aim), needed, present)
