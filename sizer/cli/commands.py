"""Arguments in, exit status out: 0 passes or found, 1 fails or none found, 2 bad input."""

import atexit
import gc
import io
import os
import sys
import traceback
from typing import Annotated

import typer

from sizer import __version__
from sizer.cli import design, start, studies
from sizer.errors import InputError

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(design.size)
app.command()(design.check)
app.command()(studies.compare)
app.command()(studies.sweep)
app.command()(start.new)
app.command()(start.sections)
app.command("import")(start.import_model)


def _version(asked: bool) -> None:
    if asked:
        print(f"sizer {__version__}")
        raise typer.Exit


@app.callback()
def _about(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Choose the lightest or cheapest steel truss that passes the design code.

    \b
    To begin:
      sizer new pratt --out truss.toml
      sizer size truss.toml --report truss.html

    Exit status: 0 passes or a design was found, 1 fails or none was found, 2 bad input.
    """


def main() -> None:
    # The matrices are small or sparse: further threads only cost time, and make sums depend on the machine.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and large models make many objects that all stay alive, so frequent collections find nothing.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)  # nor is the last one of any use
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="sizer")
    except InputError as error:
        from sizer.report.console import warn

        warn(f"Error: {error}")
        sys.exit(2)
    except Exception:
        # Status 1 would read as a verdict on the design.
        traceback.print_exc()
        print("This is a fault in sizer, and says nothing about the design.", file=sys.stderr)
        sys.exit(3)
