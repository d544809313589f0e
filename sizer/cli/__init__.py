"""Arguments in, exit status out."""

from sizer.cli.commands import app, main

__all__ = ["app", "main"]
