"""A structure with beams, slack bars or second-order effects, compiled once and analysed for each design."""

from collections.abc import Iterator
from dataclasses import replace
from operator import is_
from typing import Any

import numpy as np

from sizer.analysis.frame.spans import DEFLECTIONS
from sizer.arrays import Array, Mask
from sizer.evaluate.frame import extras, notes
from sizer.evaluate.frame.findings import Findings
from sizer.evaluate.frame.flanges import Flanges
from sizer.evaluate.frame.flexibility import Flexibility
from sizer.evaluate.frame.imperfections import Imperfections
from sizer.evaluate.frame.layout import FrameLayout
from sizer.evaluate.frame.loading import Loading
from sizer.evaluate.frame.places import Places
from sizer.evaluate.frame.plates import plate_checks
from sizer.evaluate.frame.properties import Properties
from sizer.evaluate.frame.rows import ForceRows, Pruner
from sizer.evaluate.frame.runs import REACTIONS, Analysis
from sizer.evaluate.frame.second_order import Buckling, Margin, SecondOrder
from sizer.evaluate.frame.stability import buckling_lengths, is_of_sway, stability_check, sway_margins, sways
from sizer.evaluate.frame.traffic import Roads
from sizer.evaluate.structure.compiled import Structure
from sizer.evaluate.structure.response import Reactions, Response
from sizer.model import Choice, Design


class FrameModel:
    """Raises `MechanismError` if the structure can move without strain."""

    def __init__(self, structure: Structure, instead: str | None = None) -> None:
        self.structure = structure
        layout = self.layout = FrameLayout(structure, instead)
        self.places = Places(layout)
        self.loading = Loading(self.places)
        self.roads = Roads(self.places)
        self._imperfections = Imperfections(layout)
        self.flanges = Flanges(self.places)
        self._last: tuple[list[Choice], Analysis] | None = None
        self._swaying: dict[str, FrameModel] = {}
        self.pruner = Pruner(self.places)
        limits = structure.problem.deflection_limits
        limited = [name for limit in limits for name in limit.combinations]
        self.limited: Mask = np.isin([each.name for each in structure.combinations], limited)
        self._watched: Mask = np.isin(structure.nodes, [node for limit in limits for node in limit.nodes])

    def respond(
        self,
        design: Design,
        extra_mass: Array | None = None,
        load_factor: float = 1.0,
        details: bool = True,
        linear: bool = False,
    ) -> Response:
        """`extra_mass` is by node. Without `details`, what only a report shows is left out.

        That is the static cases, the extras, the notes, and deflections that have no limit. Rows of
        forces that are nearly alike are merged as well, on the safe side, so a ratio may be a little higher.

        A first-order analysis that finds sway to matter gives way to one of second order, unless `linear`.
        """
        analysis = self._analysis(design, extra_mass, load_factor)
        runs, margins, bucklings = analysis.first_order(), dict[str, Margin](), []
        if self.layout.method != "first-order":
            second = SecondOrder(analysis, self._imperfections)
            for run in runs:
                second.solve(run, self.limited)
            runs, bucklings = runs + second.runs, second.bucklings
            margins = dict(self._margins(analysis, second))
        elif not linear and any(sways(analysis, run, self._imperfections) for run in runs):
            count = analysis.factorisations
            # Direct analysis takes over where sway is beyond the effective length method.
            for method in ("effective-length", "direct")[not self.layout.has_k :]:
                if method not in self._swaying:
                    self._swaying[method] = FrameModel(self.structure, method)
                response = self._swaying[method].respond(design, extra_mass, load_factor, details)
                count += response.analyses
                if not any(map(is_of_sway, response.checks)):
                    break
            return replace(response, analyses=count)
        findings = Findings(analysis, runs, self.flanges)
        response = replace(
            self._response(analysis, findings, bucklings, details),
            checks=tuple(stability_check(self.layout, margin, method) for method, margin in margins.items()),
            sensitivities=Flexibility(
                analysis, runs, findings, [*margins.values()], self.loading.weights
            ).sensitivities,
        )
        if details:
            response = self._with_extras(response, analysis, findings, bucklings)
            warnings = tuple(notes.warnings(analysis.properties, response, bucklings))
            omitted = tuple(notes.not_checked(analysis.properties, response, findings.torsion()))
            response = replace(response, warnings=warnings, not_checked=omitted)
        return replace(response, analyses=analysis.factorisations)

    def _analysis(self, design: Design, extra_mass: Array | None, load_factor: float) -> Analysis:
        node_mass = np.zeros(len(self.structure.nodes)) if extra_mass is None else extra_mass
        choices = [design.groups[group.name] for group in self.structure.groups]
        # While joints are fitted, only their weight changes.
        if self._last and self._last[1].load_factor == load_factor and all(map(is_, choices, self._last[0])):
            return self._last[1].with_mass(node_mass)
        analysis = Analysis(Properties(self.places, design), self.loading, self.roads, node_mass, load_factor)
        self._last = choices, analysis
        return analysis

    def _margins(self, analysis: Analysis, second: SecondOrder) -> Iterator[tuple[str, Margin]]:
        layout, worst = self.layout, second.least_margin()
        limit = self.structure.stability.effective_length_limit.factor
        bounded = worst and worst.ratio < 1 and layout.method == "effective-length"
        if bounded and (found := list(sway_margins(analysis, second.bucklings, limit, in_plane=True))):
            yield "sway", replace(found[-1], level=limit * found[-1].level)
        elif worst:
            yield layout.method, worst

    def _reactions(self, analysis: Analysis, findings: Findings) -> Reactions:
        structure = self.structure
        freedoms = 6 * structure.supported[:, None] + REACTIONS[structure.dimension]
        shape, freedoms = (2, *freedoms.shape), freedoms.ravel()
        alone = analysis.static_cases() if self.roads.routes else ()
        static = {name: run.solution.reactions[freedoms, 0] for name, run in alone}
        cases: dict[str, Array] = {}
        for crossing in analysis.taut_crossings:
            case, worst = crossing.route.case, crossing.either_way(crossing.solution.reactions[freedoms])
            cases[case] = cases.get(case, static.get(case, 0.0)) + worst.value.reshape(2, -1) * [[1], [-1]]
        combinations = findings.reactions(freedoms).reshape(*shape, -1)
        return Reactions({name: each.reshape(shape) for name, each in cases.items()}, combinations)

    def _response(
        self, analysis: Analysis, findings: Findings, bucklings: list[Buckling], details: bool
    ) -> Response:
        structure, places, count = self.structure, self.places, len(self.structure.members)
        properties, (high, low) = analysis.properties, findings.axial()
        lengths = buckling_lengths(properties, bucklings) if self.layout.k_from_buckling else None
        ranges = findings.stress_ranges(high, low) if structure.fatigue.any() else (None, None)
        response = Response(
            high,
            low,
            *findings.displacements(self._watched | details),
            {},
            findings.position,
            findings.combined,
            findings.together,
            reactions=lambda: self._reactions(analysis, findings),
            sways=self.layout.sways,
            sag=findings.sag(self.limited & self.layout.sag_limited.any()),
            stress_range=ranges[0],
            buckling_lengths=self._member_lengths(analysis, bucklings, lengths),
        )
        if not findings.rows:
            return response
        rows = self.flanges.stepped(ForceRows.join(findings.rows), properties.figure("iy")[:count])
        rows = self.pruner.prune(rows, None if details else properties.piece_strengths)
        in_plate = places.piece_is_plate[places.piece[rows.station]]
        response = replace(response, bending=rows.take(np.flatnonzero(~in_plate)).as_bending(places))
        if not in_plate.any():
            return response
        plates = rows.take(np.flatnonzero(in_plate)).as_bending(places)
        of_plates = replace(response, bending=plates, stress_range=ranges[1])
        return replace(response, member_checks=plate_checks(properties, of_plates, lengths, details))

    def _member_lengths(
        self, analysis: Analysis, bucklings: list[Buckling], from_modes: Array | None
    ) -> Array | None:
        structure, layout, count = self.structure, self.layout, len(self.structure.members)
        given, k = structure.buckling[:, :2], structure.k[:, None]
        if from_modes is not None:
            return np.where(layout.open_lengths, from_modes[:count], np.nan)
        if layout.method == "direct" and (k != 1).any():
            return np.where(layout.open_lengths, given / k, np.nan)
        limit = structure.stability.unit_k_limit
        if layout.method == "effective-length" and any(sway_margins(analysis, bucklings, limit)):
            # Nobody chose K = 1 for a frame that sways: it is what stands where `k` is left out.
            found = buckling_lengths(analysis.properties, bucklings, only_participants=True)[:count]
            # Nor does a `k` that is too small stand, where the problem did not choose this method.
            short = np.where(k == 1, found > given, layout.sways & (found > 1.02 * given))
            return np.where(layout.open_lengths & short, found, np.nan)
        return None

    def _with_extras(
        self, response: Response, analysis: Analysis, findings: Findings, bucklings: list[Buckling]
    ) -> Response:
        places, cases, effects = self.places, {}, {}
        for name, run in analysis.static_cases():
            cases[name] = run.as_case(self.structure.dimension)
            effects[name] = run.effects(analysis.properties)[:, :, 0]
            effects[name][DEFLECTIONS[0] :] = places.from_own_ends(effects[name][DEFLECTIONS[0] :])
        record: dict[str, Any] = {
            "beams": len(places) and extras.beams(places, effects, findings.strength_envelope()),
            "camber": extras.camber(places, cases, effects),
            "buckling": extras.buckling(self.layout, bucklings),
        }
        return replace(response, cases=cases, extras={key: each for key, each in record.items() if each})
