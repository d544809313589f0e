import tomllib
from math import isfinite

import pytest

import sizer
from sizer.inputs.templates import starter


class Found(Exception):
    pass


def test_the_first_design_is_near_the_members_own_optimum():
    """Here the lightest members fail by a hair under their joints, and a short run ends with the first design."""
    truss = tomllib.loads(starter("pratt"))
    truss["groups"]["*"]["candidates"] = ["jis:PIPE"]
    truss["design"]["code"] = "sni1729-2002"
    alone = sizer.size(truss).mass

    def stop_at_the_first(progress):
        if isfinite(progress.mass):
            raise Found(progress.mass)

    with pytest.raises(Found) as first:
        sizer.size(truss | {"joints": {}, "shop": {"rules": False}}, progress=stop_at_the_first)
    assert first.value.args[0] < 1.6 * alone
