"""Warnings for whatever a file says that would have no effect."""

from collections.abc import Callable, Iterator
from math import inf
from unicodedata import normalize

from sizer.errors import InputError, some
from sizer.expressions import StressFormula, names_in
from sizer.inputs.force_columns import is_given_force
from sizer.inputs.geometry import ROTATIONS, rigid_nodes
from sizer.inputs.groups import candidate_lists
from sizer.inputs.materials import STRENGTH_KEYS
from sizer.inputs.part import Part, twins
from sizer.inputs.schema.content import FileContent
from sizer.messages import Message
from sizer.model import Combination, Group, Member, Problem, Settings
from sizer.model.members import Slenderness, SlendernessLimits


def warn_of_unused(top: Part, file: FileContent, problem: Problem) -> None:
    families = _families(problem)
    _definitions(top, problem)
    _loads(top, problem)
    _uncombined(top, problem)
    _combinations(top, file, problem)
    _twins(top, problem)
    _settings(top, file, problem)
    _group_keys(top, problem, families)
    _member_keys(top, problem, families)
    _sag_limits(top, problem)
    _weights(top, problem)


def without_strength(problem: Problem) -> Iterator[str]:
    """For `not_checked`: a group that no combination loads must not pass in silence."""
    applying = [each.groups for each in problem.combinations if each.limit_state in ("strength", "all")]
    if not problem.nodes or None in applying:
        return
    if not applying:
        yield Message(
            'The strength of the members is not checked: no combination has limit_state = "strength".'
        )
    elif left := [name for name in problem.groups if not any(name in (groups or ()) for groups in applying)]:
        yield Message(
            "The strength of these groups is not checked, as no strength combination applies to them: {names}.",
            names=some(left),
        )


def require_radii(problem: Problem) -> None:
    """A formula that uses r would otherwise allow nothing, and a limit on L/r anything, and not say why."""
    seen = set()
    for group in problem.groups.values():
        formula = group.material.allowable_compression if problem.settings.by_stress else None
        limited = bool(_own_limits(problem, group))
        key = (id(formula), limited, id(group.section), id(group.candidates))
        if key in seen:
            continue
        seen.add(key)
        in_formula = isinstance(formula, StressFormula) and "r" in names_in(formula.text)
        sections = (group.section, *group.candidates) if in_formula or limited else ()
        if bare := next((section for section in sections if section and not section.r_min > 0), None):
            raise InputError(
                f"groups.{group.name}: `{'allowable_compression' if in_formula else 'slenderness'}` uses r, but "
                f"the section '{bare.name}' has none. Give its rx and ry."
            )


def _own_limits(problem: Problem, group: Group) -> list[SlendernessLimits]:
    rules = group.slenderness_rules(problem.settings.slenderness)
    return [each for each in rules if isinstance(each, SlendernessLimits)]


def _only_for_bracing(rule: Slenderness | None) -> bool:
    """Whether the file itself gives a limit that none but a secondary group takes."""
    return isinstance(rule, SlendernessLimits) and bool(rule.bracing) and not rule.source


def _families(problem: Problem) -> dict[str, set[str]]:
    lists = candidate_lists(problem.groups.values())
    offered = {key: {section.family for section in sections} for key, sections in lists.items()}
    return {
        name: offered[id(group.candidates)] | ({group.section.family} if group.section else set())
        for name, group in problem.groups.items()
    }


def _definitions(top: Part, problem: Problem) -> None:
    materials = top.materials
    idle = [name for name in materials.declared if name not in materials.used]
    top.warn_of(idle, "Nothing is made of these materials: {names}.")
    top.warn_of(top.catalogs.unused(), "No group takes a section from these catalogs: {names}.")
    code, others = problem.settings.code, STRENGTH_KEYS[not materials.by_stress]
    for name in materials.used:
        idle = [key for key in others if key in materials.tables[name].model_fields_set]
        top.warn_of(idle, "materials.{name}: {code} does not use {names}.", name=name, code=code)


def _loads(top: Part, problem: Problem) -> None:
    combined = {case for combination in problem.combinations for case in combination.factors}
    idle = [name for name in problem.loads if name not in combined]
    top.warn_of(idle, "No combination uses these load cases, so they are in no check: {names}.")
    empty = [name for name, case in problem.loads.items() if not case.has_load]
    top.warn_of(empty, "These load cases hold no load: {names}.")
    weighed = [name for name, case in problem.loads.items() if case.self_weight]
    for combination in problem.combinations:
        if len(twice := [name for name in weighed if name in combination.factors]) > 1:
            top.warn(
                "Self-weight is in each of {names}, so a combination of them counts it more than once.",
                names=some(twice),
            )


def _uncombined(top: Part, problem: Problem) -> None:
    """One case of given loads may well be factored already, and `allowable-stress` takes no factors."""
    alone = [Combination(name, {name: 1.0}, "all") for name in problem.loads]
    doubtful = len(alone) > 1 or any(case.self_weight for case in problem.loads.values())
    if doubtful and list(problem.combinations) == alone and not problem.settings.by_stress:
        top.warn(
            "No combinations are given, so each load case is checked alone and with no load factor: {names}. "
            "Add [combinations] unless each is a factored total.",
            names=some(problem.loads),
        )


def _combinations(top: Part, file: FileContent, problem: Problem) -> None:
    """The file's own only: a named set brings some that not every structure needs."""
    limited = {name for limit in problem.deflection_limits for name in limit.combinations}
    named = {name.partition(" (")[0] for name in limited} | limited
    idle = {name: table.limit_state for name, table in file.combinations.items() if name not in named}
    names = [name for name, state in idle.items() if state == "service"]
    top.warn_of(names, "No deflection limit uses these service combinations, so they check nothing: {names}.")
    tables = file.combinations
    unrated = [name for name, table in tables.items() if table.limit_state in ("service", "fatigue")]
    names = [name for name in unrated if tables[name].multiplier != 1]
    top.warn_of(names, "A multiplier is for strength, and has no effect in these combinations: {names}.")
    cyclic = [name for name, table in tables.items() if table.limit_state == "fatigue"]
    names = [
        name for name in cyclic if any(min(each) < 0 < max(each) for each in tables[name].factors.values())
    ]
    top.warn_of(
        names,
        "Each alternative of {names} is a cycle of its own, from no load. If the load swings from one "
        "sign to the other, its range is their sum: give that as one factor.",
    )
    names = [name for name, state in idle.items() if state == "slip" and not problem.node_joints]
    top.warn_of(names, "Without [joints] these slip combinations check nothing: {names}.")


def _twins(top: Part, problem: Problem) -> None:
    for what, names in ((Message("groups"), problem.groups), (Message("load cases"), problem.loads)):
        both = twins((name, normalize("NFKC", name).casefold()) for name in names)
        top.warn_of(
            both,
            "These {what} differ only in how their letters are typed, and are kept apart: {names}.",
            what=what,
        )


def _settings(top: Part, file: FileContent, problem: Problem) -> None:
    settings, given, usual = problem.settings, file.design.model_fields_set, Settings()
    analysed = ("stability", "k_from_buckling", "lift", "failure_load", "own_weight_bending")
    reasons = dict.fromkeys(() if problem.nodes else analysed, Message("there are no nodes to analyse"))
    if problem.dimension == 3:
        reasons["lift"] = Message("the model is in space already")
    if not _is_cyclic(problem):
        reasons["fatigue_cycles"] = Message('no combination has limit_state = "fatigue"')
    if settings.stability != "effective-length":
        reasons["k_from_buckling"] = Message('it needs stability = "effective-length"')
    if not any(case.self_weight for case in problem.loads.values()):
        reasons.setdefault("own_weight_bending", Message("no load case has self_weight"))
    values = {key: getattr(settings, key) for key in reasons}
    asked = [key for key, value in values.items() if value and value != getattr(usual, key)]
    for key in ("method", "slenderness") if settings.by_stress else ():
        reasons[key] = Message("allowable-stress has no other rule than the two stresses")
        asked += [key] if key in given and getattr(settings, key) in ("lrfd", "asd", True) else []
    if _only_for_bracing(settings.slenderness) and not any(
        each.secondary for each in problem.groups.values()
    ):
        reasons["slenderness.bracing"] = Message("no group has secondary = true")
        asked.append("slenderness.bracing")
    for key in asked:
        top.warn("design.{key} has no effect, as {reason}.", key=key, reason=reasons[key])


def _is_cyclic(problem: Problem) -> bool:
    return any(combination.limit_state == "fatigue" for combination in problem.combinations)


def _group_keys(top: Part, problem: Problem, families: dict[str, set[str]]) -> None:
    by_stress, cyclic = problem.settings.by_stress, _is_cyclic(problem)
    rules: dict[str, Callable[[Group], object]] = {
        Message("Stitches are for pairs (2L, 2C), and have no effect"): lambda group: (
            (group.stitches is not None or group.stitch_spacing or group.snug_stitches)
            and not families[group.name] & {"2L", "2C"}
        ),
        Message("connected_leg is for single angles, and has no effect"): lambda group: (
            group.connected_leg != "long" and "L" not in families[group.name]
        ),
        Message("box_truss is for single angles loaded through one leg, and has no effect"): lambda group: (
            group.box_truss and ("L" not in families[group.name] or group.connected_leg == "both")
        ),
        Message("allowable-stress does not use effective_net_ratio, secondary or stiffener_spacing"): (
            lambda group: (
                by_stress
                and (
                    group.effective_net_ratio
                    or (group.secondary and not any(each.bracing for each in _own_limits(problem, group)))
                    or group.stiffener_spacing < inf
                )
            )
        ),
        Message("Without secondary = true, slenderness.bracing has no effect"): lambda group: (
            _only_for_bracing(group.slenderness) and not group.secondary
        ),
        Message('Without a combination of limit_state = "fatigue", fatigue_category has no effect'): (
            lambda group: group.fatigue_category and not cyclic
        ),
        Message("With given forces, rotation has no effect"): lambda group: (
            group.rotation and not problem.nodes
        ),
    }
    for sentence, applies in rules.items():
        names = [name for name, group in problem.groups.items() if applies(group)]
        top.warn_of(names, "{sentence} in these groups: {names}.", sentence=sentence)


def _member_keys(top: Part, problem: Problem, families: dict[str, set[str]]) -> None:
    by_stress, groups = problem.settings.by_stress, problem.groups
    is_aashto = str(problem.settings.code).startswith("aashto")
    angles = {name for name in groups if "L" in families[name] and not by_stress}
    angles = {name for name in angles if is_aashto or groups[name].connected_leg != "both"}
    stresses = {name: group.material.allowable_compression for name, group in groups.items()}
    fixed = {name for name, stress in stresses.items() if by_stress and not callable(stress)}
    rules: dict[str, Callable[[Member], object]] = {
        Message("A bar is pinned already, so without beam = true releases have no effect"): lambda member: (
            member.nodes and not member.beam and any(member.releases)
        ),
        Message("With given forces, releases and roll have no effect"): lambda member: (
            not member.nodes and (any(member.releases) or member.roll)
        ),
        Message("Every given force is zero or left empty"): lambda member: (
            member.forces and not is_given_force(member)
        ),
        Message("Every buckling length is given, so k has no effect"): lambda member: (
            member.k != 1 and None not in member.buckling_length
        ),
        Message("allowable-stress does not use braced_flange"): lambda member: (
            by_stress and member.braced_flange
        ),
        Message("buckling_length about x and y stands as given, so k counts only for twist"): lambda member: (
            member.k != 1 and None not in member.buckling_length[:2] and member.buckling_length[2] is None
        ),
        Message("Only buckling_length shortens a single angle, so k below 1 has no effect"): lambda member: (
            member.k < 1 and None in member.buckling_length[:2] and member.group in angles
        ),
        Message("Nothing buckles in tension only, or under a fixed allowable stress, so k has no effect"): (
            lambda member: member.k != 1 and (member.tension_only or member.group in fixed)
        ),
        Message("allowable-stress does not use unbraced_length or cb"): lambda member: (
            by_stress and (member.unbraced_length is not None or member.cb)
        ),
    }
    for sentence, applies in rules.items():
        names = [name for name, member in problem.members.items() if applies(member)]
        top.warn_of(names, "{sentence} on these members: {names}.", sentence=sentence)
    rigid = problem.nodes if problem.settings.lift else rigid_nodes(problem.members.values())
    held = {node: {*support.held, *support.springs} for node, support in problem.supports.items()}
    turning = [node for node in held if node not in rigid and held[node].intersection(ROTATIONS[3])]
    top.warn_of(turning, "No beam meets these supports, so holding their rotation has no effect: {names}.")


def _sag_limits(top: Part, problem: Problem) -> None:
    cases = problem.loads.values()
    loaded = {span.member for case in cases for span in case.spans}
    wheels = (load for case in cases for load in case.moving if load.on_members)
    driven = {node for load in wheels for path in load.paths for node in path}
    limited = {name: problem.members[name] for limit in problem.deflection_limits for name in limit.members}
    loaded |= {name for name, member in limited.items() if driven.issuperset(member.nodes or ())}
    bars = [name for name, member in limited.items() if not member.beam and name not in loaded]
    top.warn_of(
        bars,
        "A deflection limit on the bars {names} holds only their sag under their own weight. For the "
        "deflection of the truss, limit its `nodes`.",
    )


def _weights(top: Part, problem: Problem) -> None:
    members = [member for member in problem.members.values() if not member.same_as]
    if not any(case.self_weight for case in problem.loads.values()):
        if any(member.weight_to for member in members):
            top.warn("weight_to has no effect, as no load case has self_weight.")
        return
    lost = {m.name.partition("/")[0]: None for m in members if not m.weight_in_plane and not m.weight_to}
    top.warn_of(
        lost,
        "These flat parts have no weight_to, so their weight counts in the mass but loads nothing: {names}.",
    )
