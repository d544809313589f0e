"""Warnings for whatever a file says that would have no effect."""

from collections.abc import Callable, Iterator
from math import inf
from unicodedata import normalize

from sizer.errors import InputError, some
from sizer.expressions import StressFormula, names_in
from sizer.inputs.force_columns import is_given_force
from sizer.inputs.part import Part
from sizer.inputs.schema.content import FileContent
from sizer.model import Combination, Group, Member, Problem, Settings

_STRENGTH = ("strength", "all")


def unused(top: Part, file: FileContent, problem: Problem) -> Iterator[str]:
    families = _families(problem)
    yield from _definitions(top, problem)
    yield from _loads(problem)
    yield from _uncombined(problem)
    yield from _combinations(file, problem)
    yield from _twins(problem)
    yield from _settings(file, problem)
    yield from _group_keys(problem, families)
    yield from _member_keys(problem, families)
    yield from _sag_limits(problem)
    yield from _weights(problem)


def without_strength(problem: Problem) -> Iterator[str]:
    """For `not_checked`: a group that no combination loads must not pass in silence."""
    applying = [
        combination.groups for combination in problem.combinations if combination.limit_state in _STRENGTH
    ]
    if not problem.nodes or None in applying:
        return
    if not applying:
        yield 'The strength of the members is not checked: no combination has limit_state = "strength".'
    elif left := [name for name in problem.groups if not any(name in (groups or ()) for groups in applying)]:
        yield (
            "The strength of these groups is not checked, as no strength combination applies to them: "
            f"{some(left)}."
        )


def require_radii(problem: Problem) -> None:
    """A formula that uses r would otherwise allow nothing, and not say why."""
    seen = set()
    for group in problem.groups.values():
        formula = group.material.allowable_compression
        key = (id(formula), id(group.section), id(group.candidates))
        if (
            key in seen
            or problem.settings.code != "allowable-stress"
            or not isinstance(formula, StressFormula)
        ):
            continue
        seen.add(key)
        sections = (group.section, *group.candidates) if "r" in names_in(formula.text) else ()
        if bare := next((section for section in sections if section and not section.r_min > 0), None):
            raise InputError(
                f"groups.{group.name}: `allowable_compression` uses r, "
                f"but the section '{bare.name}' has none. "
                "Give its rx and ry."
            )


def _families(problem: Problem) -> dict[str, set[str]]:
    lists = {id(group.candidates): group.candidates for group in problem.groups.values()}
    offered = {key: {section.family for section in sections} for key, sections in lists.items()}
    return {
        name: offered[id(group.candidates)] | ({group.section.family} if group.section else set())
        for name, group in problem.groups.items()
    }


def _definitions(top: Part, problem: Problem) -> Iterator[str]:
    materials = top.materials
    if idle := [name for name in materials.declared if name not in materials.used]:
        yield f"Nothing is made of these materials: {some(idle)}."
    if idle := top.catalogs.unused():
        yield f"No group takes a section from these catalogs: {some(idle)}."
    by_stress = problem.settings.code == "allowable-stress"
    others = ("fy", "fu") if by_stress else ("allowable_tension", "allowable_compression")
    for name in materials.used:
        if idle := [key for key in others if key in materials.tables[name].model_fields_set]:
            yield f"materials.{name}: {problem.settings.code} does not use {some(idle)}."


def _loads(problem: Problem) -> Iterator[str]:
    combined = {case for combination in problem.combinations for case in combination.factors}
    if idle := [name for name in problem.loads if name not in combined]:
        yield f"No combination uses these load cases, so they are in no check: {some(idle)}."
    if empty := [name for name, case in problem.loads.items() if not case.has_load]:
        yield f"These load cases hold no load: {some(empty)}."
    weighed = [name for name, case in problem.loads.items() if case.self_weight]
    for combination in problem.combinations:
        if len(twice := [name for name in weighed if name in combination.factors]) > 1:
            yield (
                f"Self-weight is in each of {some(twice)}, so a combination of them counts it more than once."
            )


def _uncombined(problem: Problem) -> Iterator[str]:
    """One case of given loads may well be factored already, and `allowable-stress` takes no factors."""
    alone = [Combination(name, {name: 1.0}, "all") for name in problem.loads]
    doubtful = len(alone) > 1 or any(case.self_weight for case in problem.loads.values())
    if doubtful and list(problem.combinations) == alone and problem.settings.code != "allowable-stress":
        yield (
            "No combinations are given, so each load case is checked alone and with no load factor: "
            f"{some(problem.loads)}. Add [combinations] unless each is a factored total."
        )


def _combinations(file: FileContent, problem: Problem) -> Iterator[str]:
    """The file's own only: a named set brings some that not every structure needs."""
    limited = {name for limit in problem.deflection_limits for name in limit.combinations}
    named = {name.partition(" (")[0] for name in limited} | limited
    idle = {name: table.limit_state for name, table in file.combinations.items() if name not in named}
    if names := [name for name, state in idle.items() if state == "service"]:
        yield f"No deflection limit uses these service combinations, so they check nothing: {some(names)}."
    tables = file.combinations
    if names := [
        n for n, each in tables.items() if each.multiplier != 1 and each.limit_state in ("service", "fatigue")
    ]:
        yield f"A multiplier is for strength, and has no effect in these combinations: {some(names)}."
    if names := [
        name
        for name, table in tables.items()
        if table.limit_state == "fatigue"
        and any(min(each) < 0 < max(each) for each in table.factors.values())
    ]:
        yield (
            f"Each alternative of {some(names)} is a cycle of its own, from no load. If the load swings from one "
            "sign to the other, its range is their sum: give that as one factor."
        )
    if not problem.joints and (names := [name for name, state in idle.items() if state == "slip"]):
        yield f"Without [joints] these slip combinations check nothing: {some(names)}."


def _twins(problem: Problem) -> Iterator[str]:
    for what, names in (("groups", problem.groups), ("load cases", problem.loads)):
        seen: dict[str, str] = {}
        twins = [
            f"{first} and {name}"
            for name in names
            if (first := seen.setdefault(normalize("NFKC", name).casefold(), name)) != name
        ]
        if twins:
            yield (
                f"These {what} differ only in how their letters are typed, and are kept apart: {some(twins)}."
            )


def _settings(file: FileContent, problem: Problem) -> Iterator[str]:
    settings, given, usual = problem.settings, file.design.model_fields_set, Settings()
    analysed = ("stability", "k_from_buckling", "lift", "failure_load", "own_weight_bending")
    cyclic = any(combination.limit_state == "fatigue" for combination in problem.combinations)
    reasons = {
        **dict.fromkeys(analysed if not problem.nodes else (), "there are no nodes to analyse"),
        **dict.fromkeys(["lift"] if problem.dimension == 3 else (), "the model is in space already"),
        **dict.fromkeys(
            ["fatigue_cycles"] if not cyclic else (), 'no combination has limit_state = "fatigue"'
        ),
    }
    if settings.stability != "effective-length":
        reasons["k_from_buckling"] = 'it needs stability = "effective-length"'
    if not any(case.self_weight for case in problem.loads.values()):
        reasons.setdefault("own_weight_bending", "no load case has self_weight")
    for key, reason in reasons.items():
        if getattr(settings, key) and getattr(settings, key) != getattr(usual, key):
            yield f"design.{key} has no effect, as {reason}."
    if settings.code == "allowable-stress":
        asked = {"method": "method" in given, "slenderness": "slenderness" in given and settings.slenderness}
        for key in (key for key, on in asked.items() if on):
            yield f"design.{key} has no effect, as allowable-stress has no other rule than the two stresses."


def _group_keys(problem: Problem, families: dict[str, set[str]]) -> Iterator[str]:
    by_stress = problem.settings.code == "allowable-stress"
    cyclic = any(combination.limit_state == "fatigue" for combination in problem.combinations)
    rules: dict[str, Callable[[Group], object]] = {
        "Stitches are for pairs (2L, 2C), and have no effect": lambda group: (
            (group.stitches is not None or group.stitch_spacing or group.snug_stitches)
            and not families[group.name] & {"2L", "2C"}
        ),
        "connected_leg is for single angles, and has no effect": lambda group: (
            group.connected_leg != "long" and "L" not in families[group.name]
        ),
        "box_truss is for single angles loaded through one leg, and has no effect": lambda group: (
            group.box_truss and ("L" not in families[group.name] or group.connected_leg == "both")
        ),
        "allowable-stress does not use effective_net_ratio, secondary or stiffener_spacing": lambda group: (
            by_stress and (group.effective_net_ratio or group.secondary or group.stiffener_spacing < inf)
        ),
        'Without a combination of limit_state = "fatigue", fatigue_category has no effect': lambda group: (
            group.fatigue_category and not cyclic
        ),
        "With given forces, rotation has no effect": lambda group: group.rotation and not problem.nodes,
    }
    for sentence, applies in rules.items():
        if names := [name for name, group in problem.groups.items() if applies(group)]:
            yield f"{sentence} in these groups: {some(names)}."


def _member_keys(problem: Problem, families: dict[str, set[str]]) -> Iterator[str]:
    by_stress = problem.settings.code == "allowable-stress"
    rules: dict[str, Callable[[Member], object]] = {
        "A bar is pinned already, so without beam = true releases have no effect": lambda member: (
            member.nodes and not member.beam and any(member.releases)
        ),
        "With given forces, releases and roll have no effect": lambda member: (
            not member.nodes and (any(member.releases) or member.roll)
        ),
        "Every given force is zero or left empty": lambda member: (
            member.forces and not is_given_force(member)
        ),
        "Every buckling length is given, so k has no effect": lambda member: (
            member.k != 1 and None not in member.buckling_length
        ),
        "allowable-stress does not use braced_flange": lambda member: by_stress and member.braced_flange,
        "buckling_length about x and y stands as given, so k counts only for twist": lambda member: (
            member.k != 1 and None not in member.buckling_length[:2] and member.buckling_length[2] is None
        ),
        "Only buckling_length shortens a single angle, so k below 1 has no effect": lambda member: (
            member.k < 1
            and None in member.buckling_length[:2]
            and "L" in families[member.group]
            and not by_stress
            and (
                problem.groups[member.group].connected_leg != "both"
                or str(problem.settings.code).startswith("aashto")
            )
        ),
        "Nothing buckles in tension only, or under a fixed allowable stress, so k has no effect": lambda member: (
            member.k != 1
            and (
                member.tension_only
                or (by_stress and not callable(problem.groups[member.group].material.allowable_compression))
            )
        ),
        "allowable-stress does not use unbraced_length or cb": lambda member: (
            by_stress and (member.unbraced_length is not None or member.cb)
        ),
    }
    for sentence, applies in rules.items():
        if names := [name for name, member in problem.members.items() if applies(member)]:
            yield f"{sentence} on these members: {some(names)}."
    rigid = {node for member in problem.members.values() if member.beam for node in member.nodes or ()}
    turning = [
        node
        for node, support in problem.supports.items()
        if node not in rigid
        and any(direction.startswith("r") for direction in (*support.held, *support.springs))
    ]
    if turning and not problem.settings.lift:
        yield f"No beam meets these supports, so holding their rotation has no effect: {some(turning)}."


def _sag_limits(problem: Problem) -> Iterator[str]:
    cases = problem.loads.values()
    loaded = {span.member for case in cases for span in case.spans}
    driven = {
        node
        for case in cases
        for load in case.moving
        if load.on_members
        for path, _ in ((load.path, 0), *load.beside)
        for node in path
    }
    limited = dict.fromkeys(name for limit in problem.deflection_limits for name in limit.members)
    if bars := [
        name
        for name in limited
        if not (
            problem.members[name].beam
            or name in loaded
            or driven.issuperset(problem.members[name].nodes or ())
        )
    ]:
        yield (
            f"A deflection limit on the bars {some(bars)} holds only their sag under their own weight. For the "
            "deflection of the truss, limit its `nodes`."
        )


def _weights(problem: Problem) -> Iterator[str]:
    members = [member for member in problem.members.values() if not member.same_as]
    if not any(case.self_weight for case in problem.loads.values()):
        if any(member.weight_to for member in members):
            yield "weight_to has no effect, as no load case has self_weight."
        return
    lost = {m.name.partition("/")[0]: None for m in members if not m.weight_in_plane and not m.weight_to}
    if lost:
        yield (
            "These flat parts have no weight_to, so their weight counts in the mass but loads nothing: "
            f"{some(lost)}."
        )
