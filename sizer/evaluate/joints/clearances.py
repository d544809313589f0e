"""The room between a joint that divides a member and the joints at that member's nodes."""

from dataclasses import replace

from sizer.codes.citation import said
from sizer.connections.report import JointFindings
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
