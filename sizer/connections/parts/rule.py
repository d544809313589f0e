"""A demand against a strength, for one design or for a whole grid of them."""

from dataclasses import replace
from functools import partial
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


def _terms(quantity: Quantity, /, **values: Numbers) -> Terms:
    return tuple(Term(symbol, value, quantity) for symbol, value in values.items())


forces = partial(_terms, "force")
moments = partial(_terms, "moment")
sizes = partial(_terms, "section")
areas = partial(_terms, "area")
stresses = partial(_terms, "stress")
numbers = partial(_terms, "number")


def room(name: str, clause: str, needed: Numbers, present: Numbers) -> Rule:
    """A rule of geometry, in which `needed` may be no more than `present`."""
    return Rule(name, needed, Strength(name, clause, present, "section", "s", sizes(s=present)))


def so_that(name: str, aim: str, needed: Numbers, present: Numbers) -> Rule:
    """The same where no clause asks for it. `name` and `aim` are templates."""
    return room(said(name), said(aim), needed, present)
