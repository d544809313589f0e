"""The calculation report: one HTML file that needs no network."""

from sizer.report.html.page import html_report

__all__ = ["html_report"]
