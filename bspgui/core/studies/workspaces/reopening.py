"""Describing a workspace's network so that it can be had again, and telling whether it is the same."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from bspgui.core.arcs.alterations import file_of
from bspgui.core.arcs.table import ArcTable, Recipe
from bspgui.core.base.errors import InputError
from bspgui.core.generators import generate
from bspgui.core.kernels.control import Control
from bspgui.core.network.network import Network
from bspgui.core.solving.variants import with_alterations
from bspgui.core.studies.workspaces import version_1
from bspgui.core.studies.workspaces.carrying import carried_over
from bspgui.core.studies.workspaces.record import StoredNetwork, Workspace, with_paths

Stamps = Mapping[Path, tuple[int, int] | None]


class Reopened(NamedTuple):
    workspace: Workspace  # as it applies to the network now
    network: Network
    changed: list[str]  # the names of the files that are not as they were saved
    notes: list[str]  # on what is lost, or is read differently


def stamps_of(files: Iterable[Path]) -> Stamps:
    """Taken as a network opens, so that a file edited since is not vouched for."""
    return {file: _stamp(file) for file in files}


def describe(network: Network, stamps: Stamps) -> StoredNetwork:
    table = network.table
    if (origin := table.recipe or table.origin) is None:
        raise InputError("this network is from no file; save the network first, and open that")
    checksums = {file: _checksum(file) if _stamp(file) == stamps.get(file) else None for file in table.files}
    return StoredNetwork(origin, network.decimals, checksums)


def missing_files(workspace: Workspace) -> list[Path]:
    from bspgui.core.formats.gis.vector_layers import split_layer

    origin, joins = workspace.network.origin, workspace.question.variant.alterations
    read = [] if isinstance(origin, Recipe) else [*origin.files, *map(Path, origin.options.elevation or ())]
    joined = (Path(split_layer(file)[0]) for file in filter(None, map(file_of, joins)))
    return [file for file in (*read, *joined) if _stamp(file) is None]


def relocated(workspace: Workspace, chosen: Sequence[str]) -> Workspace:
    """The user need choose only one file of several, if the others have moved with it."""
    missing, origin = missing_files(workspace), workspace.network.origin
    by_name, folder = {Path(file).name: Path(file) for file in chosen}, Path(chosen[0]).parent
    own = () if isinstance(origin, Recipe) else origin.files
    moved = {file: folder / file.name for file in missing if _stamp(folder / file.name)}
    moved |= {file: by_name[file.name] for file in (*own, *missing) if file.name in by_name}
    is_renamed = bool(missing) and not by_name.keys() <= {file.name for file in (*own, *missing)}
    if is_renamed and missing[0] not in own:
        moved[missing[0]] = Path(chosen[0])
    elif is_renamed and not isinstance(origin, Recipe):
        stored = replace(workspace.network, origin=origin._replace(files=tuple(map(Path, chosen))))
        workspace = replace(workspace, network=stored)
    return with_paths(workspace, lambda file: moved.get(file, file))


def reopen(workspace: Workspace, control: Control) -> Reopened:
    from bspgui.core.formats.opening import read_table

    stored, origin = workspace.network, workspace.network.origin
    if isinstance(origin, Recipe):
        as_read = generate(origin.generator, **origin.parameters).table
    else:
        as_read = read_table(*origin.files, options=origin.options, control=control)
    variant = workspace.question.variant
    table = with_alterations(as_read, variant.alterations, variant.edits.formulas)
    question, notes = carried_over(workspace.question, workspace.closed_ends, table)
    workspace, variant = replace(workspace, question=question), question.variant
    if workspace.version == 1:
        workspace, network, changes = _from_version_1(workspace, table)
        notes = changes + notes
    else:
        network = Network(table, variant.costs, stored.decimals, variant.edits)
    now = {file: _checksum(file) for file in table.files}
    if workspace.version == 1:  # it may have read fewer companions
        now = {file: each for file, each in now.items() if file in stored.checksums} or now
    changed = sorted({*_unmatched(now, stored.checksums), *_unmatched(stored.checksums, now)})
    return Reopened(workspace, network, changed, notes)


def _from_version_1(workspace: Workspace, table: ArcTable) -> tuple[Workspace, Network, list[str]]:
    question, preference, decimals = workspace.question, workspace.preference, workspace.network.decimals
    try:
        network = Network(table, question.variant.costs, decimals)
    except InputError as error:
        network = Network(table, None, decimals)
        costs = " and ".join(network.cost_names)
        notes = [f"The workspace's costs no longer serve ({error.cause}), so they are now {costs}."]
        if preference.pinned or question.budgets:
            notes.append("Its budgets and pinned routes went with them.")
        question, preference = replace(question, budgets={}), replace(preference, selected=None, pinned=())
    else:
        notes, selected = [], preference.selected
        pinned = tuple(version_1.in_file_units(each, network) for each in preference.pinned)
        selected = selected and version_1.in_file_units(selected, network)
        preference = replace(preference, selected=selected, pinned=pinned)
    question = replace(question, variant=replace(question.variant, costs=network.cost_names))
    migrated = replace(workspace, question=question, preference=preference)
    return migrated, network, version_1.what_changed(network) + notes


def _unmatched(these: Mapping[Path, str | None], those: Mapping[Path, str | None]) -> list[str]:
    """By content alone, since a file that was only renamed has not changed."""
    surplus = Counter(these.values()) - Counter(filter(None, those.values()))
    return [file.name for file, checksum in these.items() if checksum in surplus]


def _stamp(file: Path) -> tuple[int, int] | None:
    with suppress(OSError, ValueError):
        status = file.stat()
        return status.st_size, status.st_mtime_ns
    return None


def _checksum(file: Path) -> str | None:
    with suppress(OSError):
        if file.is_file():  # a pipe cannot be read twice
            with file.open("rb") as stream:
                return hashlib.file_digest(stream, "sha256").hexdigest()
    return None
