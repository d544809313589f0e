"""`sizer size` and `sizer check`."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import sizer
from sizer.cli.options import File, Json, Overwrite, Prove, Set, TimeLimit, guard_outputs, output, parameters
from sizer.cli.plates import DxfTarget, dxf_target, write_plates
from sizer.errors import placed
from sizer.files import write_whole
from sizer.report.languages import Language, languages

if TYPE_CHECKING:
    from sizer.evaluate import Result
    from sizer.model import Problem

# English, and one for each .po file.
LanguageName = StrEnum("LanguageName", {code: code for code in languages()})  # type: ignore[misc]
_ENGLISH = LanguageName("en")

Report = Annotated[Path | None, output(".html", "Write the calculation report.")]
Xlsx = Annotated[
    Path | None, output(".xlsx", "Write the result, the cut list and the bill of quantities for Excel.")
]
Dxf = Annotated[
    str | None,
    typer.Option(metavar="OUT.dxf", help="Draw the plates at full size. A folder gets a file for each mark."),
]
Lang = Annotated[
    LanguageName,
    typer.Option(case_sensitive=False, help="The language of the report and the workshop's papers."),
]
Solver = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="Solve the selection models through Pyomo with this solver, such as cbc."
    ),
]
Save = Annotated[
    Path | None, typer.Option(metavar="OUT.toml", help="Write the problem with the chosen design.")
]


def size(
    file: File,
    time_limit: TimeLimit = None,
    prove: Prove = False,
    solver: Solver = None,
    as_json: Json = False,
    report: Report = None,
    xlsx: Xlsx = None,
    dxf: Dxf = None,
    save: Save = None,
    lang: Lang = _ENGLISH,
    settings: Set = None,
    overwrite: Overwrite = False,
) -> None:
    """Choose the lightest or cheapest sections, bolts and plates that pass."""
    from sizer.report.console import warn
    from sizer.report.progress import search_progress

    problem, plates = _load(file, settings, [report, xlsx, save], dxf, overwrite)
    # What the analysis refuses, such as a mechanism, names the file too.
    with placed(str(file)), search_progress(problem) as progress:
        result = sizer.size(problem, time_limit=time_limit, prove=prove, progress=progress, solver=solver)
    if save and result.design is None:
        warn(f"{save} is not written, as no design passes.")
    _deliver(result, as_json, report, xlsx, plates, lang, save if result.design else None)


def check(
    file: File,
    as_json: Json = False,
    report: Report = None,
    xlsx: Xlsx = None,
    dxf: Dxf = None,
    lang: Lang = _ENGLISH,
    settings: Set = None,
    overwrite: Overwrite = False,
) -> None:
    """Analyse and check the design that the file gives."""
    problem, plates = _load(file, settings, [report, xlsx], dxf, overwrite)
    with placed(str(file)):
        result = sizer.check(problem)
    _deliver(result, as_json, report, xlsx, plates, lang, save=None)


def _load(
    file: Path, settings: list[str] | None, outputs: list[Path | None], dxf: str | None, overwrite: bool
) -> tuple["Problem", DxfTarget | None]:
    problem = sizer.load(file, parameters(settings))
    guard_outputs(outputs, problem.source.files, overwrite)
    return problem, dxf_target(dxf, outputs, problem.source.files, overwrite)


def _deliver(
    result: "Result",
    as_json: bool,
    report: Path | None,
    xlsx: Path | None,
    plates: DxfTarget | None,
    lang: str,
    save: Path | None,
) -> None:
    """The result is printed even when a file cannot be written, and a file is written even into a closed pipe."""
    from sizer.evaluate.result.result import PASSING
    from sizer.report.calculation.outlines import PAGE, TERMINAL, WORKBOOK, calculation
    from sizer.report.calculation.summary import notes_of
    from sizer.report.console import console, warn
    from sizer.report.json_text import json_text
    from sizer.report.terminal import print_blocks, print_calculation

    if lang != _ENGLISH and not (report or xlsx or plates):
        warn("--lang is for --report, --xlsx and --dxf. The terminal is in English.")
    try:
        if save:
            sizer.save(result, save)
        if report:
            from sizer.report.html import html_report

            write_whole(report, html_report(calculation(result, PAGE), Language(str(lang))))
        if xlsx:
            from sizer.report.excel import workbook
            from sizer.report.workshop.sheets import workshop_sheets

            # Programs read the result's own sheets, so those stay in English.
            for_the_shop = workshop_sheets(result), Language(str(lang))
            write_whole(xlsx, workbook(calculation(result, WORKBOOK), Language(), for_the_shop))
        if plates:
            write_plates(result, plates, Language(str(lang)))
    finally:
        if as_json:
            print_blocks(console(errors=True), notes_of(result), Language())
            print(json_text(result))
        else:
            print_calculation(console(), calculation(result, TERMINAL), Language())
    raise typer.Exit(0 if result.status in PASSING else 1)
