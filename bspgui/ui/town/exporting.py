"""Writing a study's tables as CSV or a GeoPackage, and its report."""

from collections.abc import Mapping
from decimal import Decimal
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from bspgui.core.arcs.alterations import file_of
from bspgui.core.base.wording import counted, spoken
from bspgui.core.exports.layers import is_geopackage, save_tables
from bspgui.core.exports.outputs import check_not_an_input
from bspgui.core.exports.report.town import save_town_report
from bspgui.core.studies.town.tables import totals_by_scheme
from bspgui.core.studies.workspaces.schemes import Scheme
from bspgui.core.studies.workspaces.town_setup import Rule, Study, TownSetup
from bspgui.ui.model.amounts import typed_text
from bspgui.ui.model.changes.town_asked import TownAsked
from bspgui.ui.model.state import State
from bspgui.ui.pickers.save_as import Writing, ask_to_save_as
from bspgui.ui.town.answers import TownAnswer, schemes_listing


def ask_to_export(
    parent: QWidget, state: State, asked: TownAsked, answer: TownAnswer, is_report: bool
) -> None:
    """The file's ending decides its format. A CSV file holds one table, which the dialog's kind names."""
    setup, budgets = asked.setup, asked.budgets
    network, tables = answer.network, dict(answer.tables)
    totals = {**answer.other_totals, **({asked.name_in_force: answer.totals} if answer.totals else {})}
    if answer.other_totals:
        tables["schemes"] = partial(totals_by_scheme, totals)
    sheets = {f"CSV table of the {name}": make for name, make in tables.items()}
    links = [file for each in setup.other_schemes for file in map(file_of, each.variant.alterations) if file]

    def write(path: str, kind: str) -> str:
        check_not_an_input(path, [*network.table.files, *setup.files, *links])
        if Path(path).suffix.lower() in (".html", ".htm"):
            findings = answer.findings
            if setup.scheme_name and network.variant.has_scheme:
                findings = findings._replace(title=f"{findings.title}: {setup.scheme_name}")
            facts = [*_facts(answer, setup, budgets), *map(_other_scheme, setup.other_schemes)]
            save_town_report(
                path, network, findings, facts, schemes_listing(totals) if answer.other_totals else None
            )
        else:
            every = list(sheets.values())
            wanted = every if is_geopackage(path) else [sheets.get(kind, every[0])]
            save_tables(path, network, [make() for make in wanted])
        return f"Saved {Path(path).name}"

    def start(path: str, kind: str) -> None:
        Writing(parent, state, path).start(partial(write, path, kind))

    kinds = {} if is_report else {**dict.fromkeys(sheets, "csv"), "GeoPackage": "gpkg"}
    kinds["Report"] = "html"
    ask_to_save_as(parent, f"Export the {setup.study}", str(setup.study), kinds, start)


def _other_scheme(scheme: Scheme) -> tuple[str, str]:
    variant, edits = scheme.variant, scheme.variant.edits
    changes = [str(each) for each in variant.alterations if each not in variant.base.alterations]
    if edits.closed_arcs:
        changes.append(f"{counted(len(edits.closed_arcs), 'arc')} closed")
    return (
        "Other scheme",
        f"{scheme.name}: {'; '.join([*changes, *(f'closed where {each}' for each in edits.conditions)])}",
    )


def _facts(
    answer: TownAnswer, setup: TownSetup, budgets: Mapping[str, Decimal | None]
) -> list[tuple[str, str]]:
    def layer(file: Path | None, column: str) -> str:
        return "" if file is None else f"{file.name}, by {column}" if column else file.name

    units = dict(zip(answer.network.cost_names, answer.network.units, strict=True))
    limits = [
        f"{spoken(name)} {typed_text(each, units[name])}"
        for name, each in budgets.items()
        if each is not None
    ]
    facts = [("Budgets", "; ".join(limits) or "none"), ("Origins", layer(setup.origins, setup.people))]
    if setup.study is Study.REACH:
        return [
            *facts,
            ("Towards" if setup.towards else "From", layer(setup.sources, "") or f"node {setup.pin}"),
        ]
    facts.append(("Destinations", layer(setup.destinations or setup.origins, setup.counts)))
    if setup.study is Study.FLOWS:
        rules = {
            Rule.SHARES: "all efficient routes alike",
            Rule.DETOUR: f"the least second cost within a detour of {setup.detour}%",
            Rule.WEIGHTS: f"by the weights {setup.weights}",
        }
        facts += [
            ("Trips", layer(setup.trips, "")),
            ("They choose", f"{rules[setup.rule]}, with no congestion"),
        ]
    return facts
