"""The whole schema: the common tables with those of templates and joints."""

import ast
import inspect
from contextlib import suppress
from functools import cache
from itertools import pairwise
from typing import Any

from pydantic import Field, create_model
from pydantic.json_schema import GenerateJsonSchema

from sizer.inputs.extensions import EXTENSIONS
from sizer.inputs.fields import KeyTable, Name
from sizer.inputs.schema.content import FileContent, PartContent


@cache
def file_model(template: Any = Any) -> type[FileContent]:
    """A template is expanded before the file is validated, so only the JSON Schema needs its keys."""

    def optional(in_part: bool) -> dict[str, Any]:
        modules = [module for module in EXTENSIONS if module.IN_PARTS or not in_part]
        tables = {key: kind for module in modules for key, kind in module.TABLES.items()}
        return {key: (kind, None) for key, kind in (tables | {"template": template}).items()}

    part: Any = create_model("Part", __base__=PartContent, __doc__=PartContent.__doc__, **optional(True))
    return create_model(
        "Problem",
        __base__=FileContent,
        __doc__="A problem file of sizer, format 1.",
        parts=(dict[Name, part], Field(default_factory=dict)),
        **optional(False),
    )


def _descriptions(table: type) -> dict[str, str]:
    """The docstrings under a table's keys. Pydantic would read them at each import, which slows every command."""
    found: dict[str, str] = {}
    for base in reversed(table.__mro__):
        with suppress(OSError):  # a table that is put together has no source
            body = ast.parse(inspect.getsource(base)).body[0] if issubclass(base, KeyTable) else None
            for key, text in pairwise(body.body if isinstance(body, ast.ClassDef) else ()):
                match key, text:
                    case ast.AnnAssign(target=ast.Name(name)), ast.Expr(ast.Constant(str(words))):
                        found[name] = inspect.cleandoc(words)
                    case ast.AnnAssign(target=ast.Name(name)), _:
                        found.pop(name, None)
    return found


class _Terse(GenerateJsonSchema):
    """Without nulls, which TOML has not, and without defaults, which are in N and mm."""

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def model_schema(self, schema: Any) -> dict[str, Any]:
        made, table = super().model_schema(schema), schema["cls"]
        for name, words in _descriptions(table).items():
            if (field := table.model_fields.get(name)) and (key := field.alias or name) in made["properties"]:
                made["properties"][key]["description"] = words
        return made

    def nullable_schema(self, schema: Any) -> dict[str, Any]:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: Any) -> dict[str, Any]:
        return self.generate_inner(schema["schema"])


def json_schema() -> dict[str, Any]:
    """What docs/problem.schema.json holds."""
    from sizer.inputs.templates import TemplateTable

    schema = file_model(TemplateTable).model_json_schema(schema_generator=_Terse)
    schema["properties"]["$schema"] = {"type": "string"}
    schema["properties"]["parameters"]["additionalProperties"]["type"] += ["boolean", "array"]
    return {"$schema": _Terse.schema_dialect, **schema}
