"""The key `slenderness`, of `[design]` and of a group."""

from contextlib import suppress
from typing import Annotated, Any

from pydantic import GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from sizer.codes.slenderness import NAMED_LIMITS
from sizer.errors import InputError
from sizer.inputs.fields import Flag, KeyTable, keyword, number, said, validate
from sizer.model.members import Slenderness, SlendernessLimits

Ratio = Annotated[float, number(least=1)]


class SlendernessTable(KeyTable):
    """The largest L/r. Where one is left out, the code's advice stands."""

    compression: Ratio | None = None
    tension: Ratio | None = None
    bracing: Ratio | None = None
    """In compression, of a `secondary` group. As `compression` unless given."""


def _read(given: Any, as_table: Any, info: Any) -> Slenderness:
    if isinstance(given, dict):
        table = as_table(given)
        if not table.model_fields_set:
            raise InputError("give `compression`, `tension` or `bracing`.")
        return SlendernessLimits(**said(table))
    with suppress(InputError):
        return bool(validate(Flag, given, info.context))
    with suppress(InputError):
        return NAMED_LIMITS[keyword(given, NAMED_LIMITS)]
    names = ", ".join(f'"{name}"' for name in NAMED_LIMITS)
    raise InputError(
        f"write true, false, {names} or a table such as {{ compression = 150, tension = 240 }}, not {given!r:.40}."
    )


class _FlagNameOrTable:
    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.with_info_wrap_validator_function(_read, handler.generate_schema(SlendernessTable))

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: Any) -> dict[str, Any]:
        return {"anyOf": [handler(schema), {"type": ["boolean", "string"]}]}


SlendernessEntry = Annotated[Slenderness, _FlagNameOrTable()]
