"""The kinds of value in a problem file, as pydantic types. Numbers arrive in N, mm, MPa and kg."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from typing import Annotated, Any, get_args

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    GetCoreSchemaHandler,
    TypeAdapter,
    ValidationError,
    ValidationInfo,
    model_validator,
)
from pydantic_core import CoreSchema, ErrorDetails, core_schema

from sizer.errors import InputError, suggest
from sizer.expressions import Scope, as_list
from sizer.units import Quantity, Units

# Keys that TOML puts into the last table above them, when they are not written before the first.
TOP_KEYS = ("format", "title", "braced", "not_checked")
_SEPARATORS = re.compile(r"[\s_:-]")


class KeyTable(BaseModel):
    """A table whose keys are fixed, in any letter case."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        keys, folded = _keys(cls)
        if not isinstance(given, dict) or given.keys() <= keys:
            return given
        table: dict[str, Any] = {}
        for key, value in given.items():
            known = key if key in keys else folded.get(key.lower())
            if known is None:
                raise InputError(f"unknown key '{key}'. {_misplaced(key) or suggest(key, folded.values())}")
            if known in table:
                raise InputError(f"'{known}' is given twice.")
            table[known] = value
        return table


def said(table: KeyTable | None) -> dict[str, Any]:
    """The keys that the user wrote."""
    return {key: table.__dict__[key] for key in sorted(table.model_fields_set)} if table else {}


@cache
def _keys(table: type[KeyTable]) -> tuple[frozenset[str], dict[str, str]]:
    keys = [field.alias or name for name, field in table.model_fields.items()]
    return frozenset(keys), {key.lower(): key for key in keys}


def _misplaced(key: object) -> str:
    return f"`{key}` belongs at the top of the file, above the first [table]." if key in TOP_KEYS else ""


@dataclass(frozen=True)
class Read:
    """Reads a value by this function. `shapes` are what the JSON Schema allows for it."""

    function: Callable[[Any, Scope], Any]
    shapes: tuple[str, ...]

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        function = self.function

        def read(given: Any, info: ValidationInfo) -> Any:
            return function(given, info.context)  # type: ignore[arg-type]

        return core_schema.with_info_plain_validator_function(read)

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: Any) -> dict[str, Any]:
        return {"type": list(self.shapes)}


def number(
    quantity: Quantity = "number",
    above: float | None = None,
    least: float | None = None,
    most: float | None = None,
) -> Read:
    """A number, an expression or a number with its unit. The bounds are in N, mm, MPa and kg."""

    def read(given: Any, scope: Scope) -> float:
        value = scope.number(given, quantity)
        if above is not None and value <= above:
            rule, bound = "more than", above
        elif least is not None and value < least:
            rule, bound = "at least", least
        elif most is not None and value > most:
            rule, bound = "at most", most
        else:
            return value
        factor = scope.units.factor(quantity)
        raise InputError(f"must be {rule} {bound / factor:g}, but is {value / factor:g}.")

    return Read(read, ("number", "string"))


def whole(least: int, most: int = 1_000_000) -> Read:
    """A whole number, which an expression may give."""
    within = number(least=least, most=most).function

    def read(given: Any, scope: Scope) -> int:
        value = within(given, scope)
        if abs(value - round(value)) > 1e-9:
            raise InputError(f"must be a whole number, but is {value:g}.")
        return round(value)

    return Read(read, ("integer", "string"))


def as_name(given: Any) -> str:
    """A name as text, so that 1, 1.0, "1.0" and " 1" are one node."""
    if type(given) not in (str, int, float):
        raise InputError('a name is wanted here, such as "A1".')
    name = str(given).strip()
    if not name:
        raise InputError("a name cannot be empty.")
    return name[:-2] if name.endswith(".0") and name[:-2].isdigit() else name


def _flag(given: Any, scope: Scope) -> bool:
    words = {"true": True, "yes": True, "ya": True, "false": False, "no": False, "tidak": False}
    word = str(given).strip().lower()
    if word not in words:
        raise InputError(f"write true or false, not {given!r:.40}.")
    return words[word]


def _text(given: Any, scope: Scope) -> str:
    if isinstance(given, bool) or not isinstance(given, str | int | float):
        raise InputError("text in quotes is wanted here.")
    return str(given).strip()


def keyword(given: Any, known: Mapping[str, Any] | tuple[str, ...]) -> str:
    """One of these words, whatever its letter case, spaces and hyphens."""
    if isinstance(given, str) and given in known:
        return given
    for word in known:
        if _SEPARATORS.sub("", str(word)).lower() == _SEPARATORS.sub("", str(given)).lower():
            return word
    raise InputError(f"{given!r:.60} is not known here. {suggest(str(given), map(str, known))}")


class _Keyword:
    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        read = partial(keyword, known=get_args(source))
        return core_schema.no_info_before_validator_function(read, handler(source))


@dataclass(frozen=True)
class Short:
    """Allows a short form, which `expand` turns into the full one. `shapes` are its JSON types."""

    expand: Callable[[Any], Any]
    shapes: tuple[str, ...]

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return BeforeValidator(self.expand).__get_pydantic_core_schema__(source, handler)

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: Any) -> dict[str, Any]:
        full = handler(schema)
        short = full["items"] if not self.shapes else {"type": list(self.shapes)}
        return {"anyOf": [full, short]}


def short(key: str, *shapes: str) -> Short:
    """Anything but a table stands for a table with this one key."""
    return Short(lambda given: given if isinstance(given, dict) else {key: given}, shapes)


Keyword = _Keyword()
Listed = Short(as_list, ())

Number = Annotated[float, number()]
Positive = Annotated[float, number(above=0)]
Length = Annotated[float, number("length")]
PositiveLength = Annotated[float, number("length", above=0)]
Distance = Annotated[float, number("length", least=0)]
Size = Annotated[float, number("section", above=0)]
Clearance = Annotated[float, number("section", least=0)]
Area = Annotated[float, number("area", above=0)]
Force = Annotated[float, number("force")]
Stress = Annotated[float, number("stress", above=0)]
LineLoad = Annotated[float, number("line_load")]
Pressure = Annotated[float, number("pressure")]
Count = Annotated[int, whole(1)]
Flag = Annotated[bool, Read(_flag, ("boolean", "string"))]
Text = Annotated[str, Read(_text, ("string",))]
Name = Annotated[str, Read(lambda given, scope: as_name(given), ("string", "integer"))]
Names = Annotated[list[Name], Listed]
Sizes = Annotated[list[Size], Listed]
# A number whose quantity depends on its neighbours, and is converted once they are known.
Raw = Annotated[Any, Read(lambda given, scope: given, ("number", "string"))]


def written(value: float, quantity: Quantity, units: Units) -> float | int:
    """A number for a problem file, in its units."""
    shown = float(f"{value / units.factor(quantity):.15g}")
    return int(shown) if shown.is_integer() and abs(shown) < 1e15 else shown


_FORMS = {
    "members": '{ nodes = ["A", "B"], group = "chords" }',
    "combinations": "{ factors = { D = 1.2, L = 1.6 } }",
    "loads": "{ nodal = { C = [0, -20] } }",
    "materials": '{ grade = "BJ37" }',
    "groups": '{ section = "L 50x50x5" }',
}


def validate(kind: Any, given: Any, scope: Scope, place: str = "") -> Any:
    """`given` as this type, or an error that says where its first fault is."""
    try:
        return _adapter(kind).validate_python(given, context=scope)
    except ValidationError as failure:
        raise InputError(_fault(failure.errors(include_url=False)[0], place)) from None


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def _fault(error: ErrorDetails, place: str) -> str:
    keys = error["loc"]
    missing = error["type"] == "missing" and isinstance(keys[-1], str)
    for key in keys[:-1] if missing else keys:
        if isinstance(key, int):
            place += f"[{key + 1}]"
        elif "[" not in key:  # else pydantic's own label for a key or a union's branch
            place += f".{key}"
    cause = f"`{keys[-1]}` is missing." if missing else _cause(error)
    hints = [_misplaced(key) for key in keys[1:] if key in TOP_KEYS and keys[0] != "parts"]
    if not hints and error["type"] == "model_type" and len(keys) == 2 and keys[0] in _FORMS:
        hints = [f"Write it as {_FORMS[str(keys[0])]}."]
    at = place.lstrip(".")
    return " ".join([f"{at}: {cause}" if at else cause, *hints])


def _cause(error: ErrorDetails) -> str:
    kind, context = error["type"], error.get("ctx", {})
    if kind == "value_error":
        return str(context["error"])
    found = f"{error['input']!r:.60}"
    if kind in ("dict_type", "model_type", "model_attributes_type"):
        sheet = re.search(r"\.(csv|xlsx)'$", found, re.IGNORECASE)
        hint = " Name CSV and Excel files under [tables]." if sheet else ""
        return f"a table of key = value is wanted here, not {found}.{hint}"
    if kind in ("list_type", "tuple_type"):
        return f"a list in [ ] is wanted here, not {found}."
    if kind == "too_short":
        return f"needs at least {context['min_length']} in its list, but has {context['actual_length']}."
    if kind == "too_long":
        return f"takes at most {context['max_length']} in its list."
    return f"{error['msg']}, not {found}."
