"""The whole schema: the common tables with those of templates and joints."""

from functools import cache
from typing import Any

from pydantic import Field, create_model
from pydantic.json_schema import GenerateJsonSchema

from sizer.inputs.extensions import EXTENSIONS
from sizer.inputs.fields import Name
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


class _Terse(GenerateJsonSchema):
    """Without nulls, which TOML has not, and without defaults, which are in N and mm."""

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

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
