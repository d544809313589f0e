"""The design codes by the names that a problem file gives them."""

from collections.abc import Callable
from typing import NamedTuple

from sizer.codes.aashto.members import Aashto1994, Aashto2020
from sizer.codes.aisc360 import Aisc360
from sizer.codes.aisc360.defaults import completed
from sizer.codes.aisc360_10.members import Aisc2010
from sizer.codes.allowable_stress.members import AllowableStress
from sizer.codes.protocol import DesignCode
from sizer.codes.sni2002.members import Sni2002
from sizer.codes.working import Basis, Method
from sizer.errors import InputError, suggest
from sizer.messages import Message


class _Entry(NamedTuple):
    build: Callable[[Basis], DesignCode]
    standard: str
    methods: tuple[Method, ...] = ("lrfd", "asd")


_CODES = {
    "aisc360-16": _Entry(Aisc360, "AISC 360-16"),
    "sni1729-2020": _Entry(Aisc360, "SNI 1729:2020"),
    "aisc360-10": _Entry(Aisc2010, "AISC 360-10"),
    "sni1729-2015": _Entry(Aisc2010, "SNI 1729:2015"),
    "sni1729-2002": _Entry(Sni2002, "SNI 03-1729-2002", ("lrfd",)),
    "aashto-1994": _Entry(Aashto1994, "AASHTO 1994", ("lrfd",)),
    "aashto-2020": _Entry(Aashto2020, "AASHTO 2020", ("lrfd",)),
    "allowable-stress": _Entry(lambda _: AllowableStress(), Message("Allowable stress")),
}

CODE_NAMES = _CODES.keys()


def find_code(name: str | DesignCode, method: str = "lrfd") -> DesignCode:
    """The code of this name, with `lrfd` or `asd` as its method; or the user's own, completed."""
    if not isinstance(name, str):
        return completed(name)
    if (entry := _CODES.get(name.strip().lower())) is None:
        raise InputError(f"'{name}' is not a known design code. {suggest(name, _CODES)}")
    for known in entry.methods:
        if known == method.strip().lower():
            return completed(entry.build(Basis(entry.standard, known)))
    offered = " or ".join(f"'{known}'" for known in entry.methods)
    raise InputError(f"{entry.standard} has no method '{method}'. Use {offered}.")
