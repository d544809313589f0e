"""Figures that a spreadsheet works out afresh. Any other renderer shows the number."""

from typing import Self

from sizer.report.languages import Language


class Live(float):
    """`formula` is as in `sizer.tables.Cell`."""

    formula: str

    def __new__(cls, value: float, formula: str) -> Self:
        live = super().__new__(cls, value)
        live.formula = formula
        return live


class InWords(int):
    """The sum of money in the cell that `formula` names, spelled out."""

    formula: str
    currency: str

    def __new__(cls, value: int, formula: str, currency: str) -> Self:
        money = super().__new__(cls, value)
        money.formula, money.currency = formula, currency
        return money

    def spelled(self, language: Language) -> str:
        from unicode_rbnf import RbnfEngine

        code = language.code if language.code in RbnfEngine.get_supported_languages() else "en"
        words = RbnfEngine.for_language(code).format_number(int(self)).text
        return f"{words} {self.currency}".strip().capitalize()
