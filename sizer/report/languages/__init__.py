"""The languages that a report is written in: English, and one for each .po file here."""

from sizer.report.languages.language import Language, languages

__all__ = ["Language", "languages"]
