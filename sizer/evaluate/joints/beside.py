"""What a joint that divides a member must have in common with the joints at the nodes, and keep clear of."""

from dataclasses import replace

from sizer.codes.citation import said
from sizer.connections.report import JointFindings, JointReport
from sizer.errors import some
from sizer.messages import Message
from sizer.model import PASS_LIMIT, Check, Problem


def with_clearances(found: JointFindings, problem: Problem) -> JointFindings:
    """Two joints whose plates would meet on a member cannot be assembled."""
    reports = dict(found.reports)
    for name, report in found.reports.items():
        if report.split is None:
            continue
        member, at = problem.members[report.split.member], report.split.at
        for node, distance in zip(member.nodes or (), (at, member.length - at), strict=True):
            ends = (each.ends.get(member.name) for each in (report, found.reports.get(node)) if each)
            needed = sum(end.cut.reach for end in ends if end and end.cut)
            if needed > distance * PASS_LIMIT:
                rule, there = Message("room for the plates"), Message("distance to {node}", node=node)
                clash = Check(said("splice-clearance"), rule, "", needed, distance, "section", there)
                reports[name] = replace(reports[name], checks=(*reports[name].checks, clash))
    return replace(found, reports=reports)


def with_one_bolt(found: JointFindings, problem: Problem) -> JointFindings:
    def diameters(report: JointReport) -> set[float]:
        return {end.figures["diameter"] for end in report.ends.values() if "diameter" in end.figures}

    between = {name: diameters(report) for name, report in found.reports.items() if report.split}
    if not (between and problem.shop.one_bolt):
        return found
    at_nodes = (diameters(report) for name, report in found.reports.items() if name in problem.node_joints)
    usual = set[float]().union(*at_nodes)
    if not (odd := [name for name, own in between.items() if usual and own - usual]):
        return found
    line = Message("The splices {at} have another size of bolt than the joints at the nodes.", at=some(odd))
    return replace(found, warnings=(*found.warnings, line), breaks_shop_rules=True)
