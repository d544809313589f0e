"""`sizer compare` and `sizer sweep`."""

import json
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer

import sizer
from sizer.cli.options import File, Json, Prove, Set, TimeLimit, guard_outputs, output, parameters, varied
from sizer.files import write_whole


def _image_file(path: Path | None) -> Path | None:
    if path and path.suffix.lower() not in (".svg", ".png"):
        raise typer.BadParameter("give a name that ends in .svg or .png.")
    return path


Vary = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME=VALUES", help="START:STOP:STEP (STOP included), or A,B,C. May be repeated."),
]
Plot = Annotated[
    Path | None, typer.Option(metavar="OUT.svg", callback=_image_file, help="Draw a plot, .svg or .png.")
]
Jobs = Annotated[
    int | None, typer.Option(metavar="N", min=1, max=1024, help="Processes. Default: all cores.")
]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")]


def compare(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Problem files.")],
    vary: Vary = None,
    plot: Plot = None,
    as_json: Json = False,
    time_limit: TimeLimit = None,
    prove: Prove = False,
    settings: Set = None,
) -> None:
    """Size several files or variants, and set them side by side."""
    from sizer.report.console import console
    from sizer.report.progress import count_progress
    from sizer.report.studies import print_comparison
    from sizer.studies.comparison import compared, name_problems
    from sizer.studies.grid import Grid

    fixed = parameters(settings)
    grid = Grid(varied(vary, fixed))
    problems = [sizer.load(file, fixed) for file in files]
    guard_outputs([plot], [path for problem in problems for path in problem.source.files])
    with count_progress("Sizing") as progress:
        record = compared(name_problems(problems), grid, time_limit, prove, progress)
    if as_json:
        print(json.dumps(record, indent=1, allow_nan=False))
    else:
        print_comparison(console(), record)
    if plot:
        from sizer.report.plots import plot_comparison

        write_whole(plot, plot_comparison(record, plot))
    raise typer.Exit(0 if all(row["mass"] is not None for row in record["designs"]) else 1)


def sweep(
    file: File,
    out: Annotated[Path, output(".csv", "A row for each point. Run again to go on.")],
    vary: Vary = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    plot: Plot = None,
    time_limit: TimeLimit = None,
    prove: Prove = False,
    settings: Set = None,
) -> None:
    """Size a problem at every point of a grid of parameters. The time limit is for each point."""
    from sizer.report.console import console, warn
    from sizer.report.progress import count_progress
    from sizer.report.studies import print_sweep
    from sizer.studies.grid import Grid
    from sizer.studies.point import Task
    from sizer.studies.sweeping import swept

    fixed = parameters(settings)
    grid, problem = Grid(varied(vary, fixed)), sizer.load(file, fixed)
    guard_outputs([out, plot], problem.source.files)
    with ExitStack() as stack:
        try:
            with count_progress("Points") as progress:
                task = Task(problem, time_limit, prove)
                journal = stack.enter_context(swept(task, grid, out, jobs, None, scheduler, progress, warn))
        except KeyboardInterrupt:
            warn(f"Stopped. {out} keeps the finished rows: the same command goes on.")
            raise typer.Exit(130) from None
        found = print_sweep(console(), journal.rows, list(grid.values), problem)
        if plot:
            from sizer.evaluate.result.measures import measure
            from sizer.report.plots import plot_sweep

            rows = [
                {key: row[key] for key in (*grid.values, "status", *journal.numbers)}
                for row in journal.rows()
            ]
            units = problem.source.parameter_units
            titles = {name: f"{name} ({units[name]})" if units.get(name) else name for name in grid.values}
            write_whole(plot, plot_sweep(rows, titles, measure(problem), plot))
    raise typer.Exit(0 if found else 1)
