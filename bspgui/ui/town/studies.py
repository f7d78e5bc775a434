"""Answering the tab's settings in the background. Nothing here touches Qt."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from bspgui.core.base.errors import InputError
from bspgui.core.network.edits import Variant
from bspgui.core.network.network import Network
from bspgui.core.network.summary import without_flags
from bspgui.core.solving.question import Question
from bspgui.core.solving.variants import base_network, varied
from bspgui.core.studies.cluster import open_workers
from bspgui.core.studies.supervision import Supervisor
from bspgui.core.studies.town import changes, warmup
from bspgui.core.studies.town.access import Access, access
from bspgui.core.studies.town.choice import Choice
from bspgui.core.studies.town.demand import Demand, between_layers
from bspgui.core.studies.town.demand_files import read_demand
from bspgui.core.studies.town.flows import Flows, flows
from bspgui.core.studies.town.layers import Layer, read_layer
from bspgui.core.studies.town.reach import Reach, reach
from bspgui.core.studies.town.sites import Sites
from bspgui.core.studies.workers import Workers
from bspgui.core.studies.workspaces.reopening import stamps_of
from bspgui.core.studies.workspaces.schemes import Scheme
from bspgui.core.studies.workspaces.town_setup import Rule, Study, TownSetup
from bspgui.ui.model.jobs import Job
from bspgui.ui.town import answers
from bspgui.ui.town.answers import Counted, Totals, TownAnswer

Value = TypeVar("Value")
Budgets = Mapping[str, Decimal | None]


def what_is_lacking(network: Network, setup: TownSetup) -> str:
    if setup.study is Study.REACH:
        has_source = setup.sources or (setup.pin and network.ids.find(setup.pin) is not None)
        return "" if has_source else "Click the map to place the source, or choose a layer of sources."
    if setup.origins or (setup.trips and setup.study is Study.FLOWS):
        return ""
    trips = ", or a file of trips" if setup.study is Study.FLOWS else ""
    return f"Choose a layer of origins at the left, such as a grid of population{trips}."


class _Run(NamedTuple):
    setup: TownSetup  # without its schemes
    budgets: Budgets
    workers: Workers
    job: Job
    title: str
    scheme: str = "the scheme"

    @property
    def asked(self) -> object:
        setup = self.setup if self.setup.study is Study.REACH else replace(self.setup, pin="")
        return setup, self.budgets, stamps_of(setup.files)


class Studies:
    """Of one opened network. It keeps the layers and the base's answer, which the next scheme can use."""

    def __init__(self) -> None:
        self._kept: dict[object, tuple[object, Any]] = {}
        self._totals: list[tuple[object, Variant, Totals]] = []  # with what was asked, and of which scheme

    def layer(self, network: Network, path: Path) -> Layer:
        return self._remembered(path, stamps_of([path]), lambda: read_layer(path, network))

    def answer(
        self, network: Network, setup: TownSetup, budgets: Budgets, cluster: str, job: Job
    ) -> TownAnswer:
        """The job's control is a Supervisor. Raises StoppedError."""
        title = job.title
        if not warmup.is_cached():
            job.title = "Preparing the solver (first use only)"
            warmup.compile_in_child(job.control)
        if job.control.stop:
            raise InputError("the study was cancelled")
        warmup.load()
        job.title = title
        assert isinstance(job.control, Supervisor)
        with open_workers(job.control, None if setup.study is Study.REACH else cluster or None) as workers:
            run = _Run(replace(setup, scheme_name="", other_schemes=()), budgets, workers, job, title)
            answer = self._answer(network, run)
            if setup.study is Study.REACH and not setup.origins:
                return answer
            return self._with_other_schemes(answer, network, setup.other_schemes, run)

    def _answer(self, network: Network, run: _Run) -> TownAnswer:
        studies = {Study.REACH: self._reach, Study.ACCESS: self._access, Study.FLOWS: self._flows}
        asked = run.asked
        answer = studies[run.setup.study](network, run)
        self._totals = [
            *(each for each in self._totals if each[0] == asked),
            (asked, network.variant, answer.totals),
        ]
        return answer

    def _with_other_schemes(
        self, answer: TownAnswer, network: Network, schemes: Sequence[Scheme], run: _Run
    ) -> TownAnswer:
        """A scheme that can no longer be made has no totals, and does not hold up the others."""
        totals, notices, asked = {}, list(answer.findings.notices), run.asked
        for scheme in schemes:
            try:
                other, losses = self._remembered(
                    ("scheme", scheme.name), (scheme, network.variant.base), partial(_made, scheme, network)
                )
            except InputError as error:
                notices.append(f"{scheme.name}: {without_flags(str(error))}.")
                continue
            known = [each for *key, each in self._totals if key == [asked, other.variant]]
            totals[scheme.name] = (
                known[0] if known else self._answer(other, run._replace(scheme=scheme.name)).totals
            )
            notices += [f"{scheme.name}: {each}" for each in losses]
        return answer._replace(findings=answer.findings._replace(notices=notices), other_totals=totals)

    def _reach(self, network: Network, run: _Run) -> TownAnswer:
        def study(on: Network, beside: Network | None = None) -> Reach:
            question = Question(on.variant, budgets=run.budgets)
            return reach(on, question, sources, setup.towards, run.job.control, beside)

        setup = run.setup
        layer = self.layer(network, setup.sources) if setup.sources else None
        sources = layer.sites if layer else Sites.of([setup.pin])
        people = self._counted(network, setup.origins, setup.people) if setup.origins else None
        base = None
        if people and network.variant.has_scheme:
            plain = base_network(network)
            base = study(plain, network) if layer or plain.ids.find(setup.pin) is not None else None
        return answers.of_reach(study(network), base, people, layer.notices if layer else [])

    def _access(self, network: Network, run: _Run) -> TownAnswer:
        def study(question: Question, base: Access | None, beside: Network | None) -> Access:
            ends = people.sites, counts.sites
            return access(network, question, *ends, counts.amounts, run.workers, True, base, beside)

        people, counts = self._ends(network, run.setup)
        return answers.of_access(*self._with_base(network, run, study), people, counts)

    def _flows(self, network: Network, run: _Run) -> TownAnswer:
        def study(question: Question, base: Flows | None, beside: Network | None) -> Flows:
            return flows(network, question, demand, choice, run.workers, base, beside)

        setup, choice = run.setup, _choice(run.setup)
        asked = stamps_of(setup.files), setup.origins, setup.destinations, setup.people, setup.counts
        demand = self._remembered("demand", asked, lambda: self._demand(network, setup))
        return answers.of_flows(*self._with_base(network, run, study))

    def _with_base(
        self, network: Network, run: _Run, study: changes.Study[changes.Answer]
    ) -> tuple[changes.Answer, changes.Answer | None]:
        """The answer, and that of the base if there is a scheme."""
        question, job = Question(network.variant, budgets=run.budgets), run.job
        job.title = f"{run.title} in the base" if network.variant.has_scheme else run.title
        asked = network.variant.base, run.asked
        base = self._remembered("answer", asked, lambda: study(question.in_the_base(), None, None))
        job.title, job.control.progress = f"{run.title} with {run.scheme}", None
        return changes.against_base(study, question, base) if network.variant.has_scheme else (base, None)

    def _demand(self, network: Network, setup: TownSetup) -> Demand:
        if setup.origins is None:
            assert setup.trips
            return read_demand(setup.trips, network)
        people, counts = self._ends(network, setup)
        if setup.trips:
            demand = read_demand(setup.trips, network, people.sites, counts.sites)
        else:
            demand = between_layers(people.sites, counts.sites, people.amounts, counts.amounts)
        return replace(demand, notices=[*people.notices, *counts.notices, *demand.notices])

    def _ends(self, network: Network, setup: TownSetup) -> tuple[Counted, Counted]:
        assert setup.origins
        people = self._counted(network, setup.origins, setup.people)
        return people, self._counted(network, setup.destinations or setup.origins, setup.counts)

    def _counted(self, network: Network, path: Path, column: str) -> Counted:
        layer = self.layer(network, path)
        return Counted(layer.sites, column, layer.amounts(column or None), layer.notices)

    def _remembered(self, name: object, asked: object, make: Callable[[], Value]) -> Value:
        kept = self._kept.get(name)
        if kept is None or kept[0] != asked:
            kept = self._kept[name] = asked, make()
        value: Value = kept[1]
        return value


def _made(scheme: Scheme, network: Network) -> tuple[Network, list[str]]:
    base = base_network(network)
    variant, losses = scheme.on(base)
    return varied(base, variant), losses


def _choice(setup: TownSetup) -> Choice:
    if setup.rule is not Rule.WEIGHTS:
        return Choice(setup.detour / 100 if setup.rule is Rule.DETOUR else None)
    classes = [each.replace(",", " ").split() for each in setup.weights.split(";") if each.strip()]
    try:
        weights = [tuple(map(float, each)) for each in classes]
    except ValueError:
        weights = []
    if not weights:
        raise InputError("write a weight for each cost, and a semicolon between classes, as in 1, 0; 1, 2")
    return Choice(weights=weights)
