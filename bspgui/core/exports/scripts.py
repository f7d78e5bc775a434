"""A question as a command and as Python, each of which asks it again."""

import csv
import io
import os
import re
import shlex
from collections.abc import Iterable, Mapping
from dataclasses import fields
from decimal import Decimal
from keyword import iskeyword

from bspgui.core.arcs.alterations import Alteration, Join, NewLinks, NewValues
from bspgui.core.arcs.options import ReadOptions
from bspgui.core.arcs.table import HOPS, Origin, Recipe
from bspgui.core.base.errors import InputError
from bspgui.core.network.costs import DEFAULT_DECIMALS
from bspgui.core.network.formulas.columns import find_name
from bspgui.core.network.formulas.syntax import Formula, definition
from bspgui.core.network.network import Network
from bspgui.core.network.places.parsing import written
from bspgui.core.solvers.algorithms import DEFAULT_ALGORITHM, choose_method
from bspgui.core.solving.question import Question, Waypoint
from bspgui.core.solving.variants import varied

_REPEATED = {"elevation", "along", "against"}  # flags that take one value at a time


def as_command(network: Network, question: Question) -> str:
    network, (source, target) = varied(network, question.variant), _ends(question)
    origin, edits, trip = _origin(network), network.edits, question.trip
    if isinstance(origin, Recipe):
        file = f"{origin.generator}.csv"
        commands = [["generate", origin.generator, *_flags({**origin.parameters, "output": file})]]
        words = [file, *_flags(_decimals(network))]
    else:
        commands, words = [], [*map(str, origin.files), *_flags(_reading(origin) | _decimals(network))]
    words += [word for each in network.table.alterations for word in _alteration_flags(each)]
    definitions, targets = _definitions(network), (target, *trip.more_targets)
    formulas = [text for text in network.cost_definitions if text in definitions.values()]
    repeated: dict[str, Iterable[object]] = {
        "costs": [_listed(network.cost_names)],
        "cost": dict.fromkeys(formulas),
        "formula": [text for text in definitions.values() if text not in formulas],
        "unit": [
            f"{name}={unit}" for name, unit in edits.units.items() if unit and name in network.cost_names
        ],
        "close": [_listed(edits.closed_arcs)] if edits.closed_arcs else [],
        "avoid": edits.conditions,
        "from" if source.point else "source": [_typed(network, source)],
        "to" if any(each.point for each in targets) else "target": [
            _typed(network, each) for each in targets
        ],
        "via": [_typed(network, each) for each in trip.via],
        "budget": [f"{name}={_plain(amount)}" for name, amount in question.budgets.items()],
    }
    words += [word for name, values in repeated.items() for value in values for word in _flag(name, value)]
    commands.append(["solve", *words, *_flags(_run(question))])
    return "\n".join(" ".join(map(_quoted, ["bspgui", *command])) for command in commands)


def as_python(network: Network, question: Question) -> str:
    network, (source, target) = varied(network, question.variant), _ends(question)
    keywords = {
        "targets": [_id(network, each) for each in question.trip.more_targets],
        "via": [_id(network, each) for each in question.trip.via],
        "budgets": {name: _python_amount(amount) for name, amount in question.budgets.items()},
    }
    asked = {name: value for name, value in keywords.items() if value} | _run(question)
    solve = _call("solve", [_id(network, source), _id(network, target)], asked)
    first, *changes = _python_network(network)
    lines = [f"network = bspgui.{first}", *(f"network = network.{change}" for change in changes)]
    return "\n".join(["import bspgui", "", *lines, f"result = bspgui.{solve.replace('(', '(network, ', 1)}"])


def _python_network(network: Network) -> list[str]:
    """Roads close as early as they can, since a formula may be undefined on them."""
    origin, edits, definitions = _origin(network), network.edits, _definitions(network)
    late = [each for each in edits.conditions if _formulas_in(network, each)]
    steps = list(map(_alteration_call, network.table.alterations))
    steps += [_call("without", [list(edits.closed_arcs)])] if edits.closed_arcs else []
    steps += [_call("without", [each]) for each in edits.conditions if each not in late]
    costs = list(network.cost_definitions)
    if others := [text for text in definitions.values() if text not in costs]:
        steps.append(_call("with_costs", [*costs, *others]))
    if isinstance(origin, Recipe):
        first = _call("generate", [origin.generator], origin.parameters | _decimals(network))
    else:
        # Every network has hops, and they serve until the costs can be had.
        keywords = {"costs": [HOPS, HOPS] if steps else costs, **_reading(origin), **_decimals(network)}
        first = _call("read", map(str, origin.files), keywords)
    if steps or isinstance(origin, Recipe):
        steps.append(_call("with_costs", costs))
    return [first, *steps, *(_call("without", [each]) for each in late)]


def _alteration_flags(alteration: Alteration) -> list[str]:
    if isinstance(alteration, NewValues):
        values = [word for each in alteration.formulas for word in _flag("set", definition(*each))]
        return [*_flags({"change": alteration.arcs}), *values]
    source, keywords = _source_and_keywords(alteration)
    return _flags({"join" if isinstance(alteration, Join) else "links": source, **keywords})


def _alteration_call(alteration: Alteration) -> str:
    if isinstance(alteration, NewValues):
        arcs, values = alteration.arcs, dict(alteration.formulas)
        if all(name.isidentifier() and not iskeyword(name) for name in values):
            return _call("changed", [arcs], values)
        return f"changed({arcs!r}, **{values!r})"
    source, keywords = _source_and_keywords(alteration)
    return _call("joined" if isinstance(alteration, Join) else "with_links", [source], keywords)


def _source_and_keywords(alteration: Join | NewLinks) -> tuple[str, dict[str, object]]:
    stated = {name: getattr(alteration, name, None) for name in ("name", "field", "within")}
    source = alteration.file if isinstance(alteration, Join) else alteration.lines
    return str(source), {name: value for name, value in stated.items() if value is not None}


def _ends(question: Question) -> tuple[Waypoint, Waypoint]:
    if question.trip.source is None or question.trip.target is None:
        raise InputError("choose a source and a target first")
    return question.trip.source, question.trip.target


def _origin(network: Network) -> Origin | Recipe:
    if (origin := network.table.recipe or network.table.origin) is None:
        raise InputError("this network is from no file; save the network first, and open that")
    return origin


def _reading(origin: Origin) -> dict[str, object]:
    values = ((field, getattr(origin.options, field.name)) for field in fields(ReadOptions))
    return {field.name: value for field, value in values if value != field.default}


def _decimals(network: Network) -> dict[str, int]:
    return {} if network.decimals == DEFAULT_DECIMALS else {"decimals": network.decimals}


def _run(question: Question) -> dict[str, object]:
    method, limits = question.method, question.limits
    usual = choose_method(method.algorithm).options
    keywords = {
        "minimise": question.minimise,
        "tolerance": question.tolerance or None,
        "algorithm": None if method.algorithm == DEFAULT_ALGORITHM else method.algorithm,
        **{option: value for option, value in method.settings if value != usual.get(option)},
        "time_limit": limits.seconds,
        "memory_limit": limits.megabytes,
        "threads": limits.threads,
    }
    return {name: value for name, value in keywords.items() if value is not None}


def _definitions(network: Network) -> dict[str, str]:
    """Of the formulas on which a cost or a closure depends."""
    formulas = network.edits.formulas
    needed = [name for name in network.cost_names if name in formulas]
    needed += [name for each in network.edits.conditions for name in _formulas_in(network, each)]
    for name in needed:  # which grows meanwhile
        needed += [used for used in _formulas_in(network, formulas[name]) if used not in needed]
    return {name: definition(name, formulas[name]) for name in needed}


def _formulas_in(network: Network, text: str) -> list[str]:
    return list(filter(None, (find_name(name, network.edits.formulas) for name in Formula(text).names)))


def _flags(keywords: Mapping[str, object]) -> list[str]:
    words = []
    for name, value in keywords.items():
        if isinstance(value, bool):
            words.append(f"--{'' if value else 'no-'}{name.replace('_', '-')}")
        elif isinstance(value, tuple):
            values = value if name in _REPEATED else [_listed(value)]
            words += [word for each in values for word in _flag(name, each)]
        else:
            words += _flag(name, value)
    return words


def _flag(name: str, value: object) -> list[str]:
    flag, text = f"--{name.replace('_', '-')}", str(value)
    return [f"{flag}={text}"] if text.startswith("-") else [flag, text]


def _quoted(word: str) -> str:
    return _quoted_for_windows(word) if os.name == "nt" else shlex.quote(word)


def _quoted_for_windows(word: str) -> str:
    """`subprocess.list2cmdline` would leave speed>50 bare, and the prompt would write a file named 50."""
    if re.fullmatch(r"[\w.:/\\=+-]+", word):
        return word
    return '"' + re.sub(r'\\+(?="|$)', r"\g<0>\g<0>", word).replace('"', '""') + '"'


def _listed(values: Iterable[object]) -> str:
    csv.writer(text := io.StringIO(), lineterminator="").writerow(values)
    return text.getvalue()


def _plain(amount: object) -> str:
    return f"{amount:f}" if isinstance(amount, Decimal) else str(amount)


def _python_amount(amount: object) -> object:
    """As text where a float would lose digits."""
    if not isinstance(amount, Decimal):
        return amount
    if re.fullmatch(r"[0-9]+", text := _plain(amount)):
        return int(text)
    return float(amount) if Decimal(repr(float(amount))) == amount else text


class _Code(str):
    def __repr__(self) -> str:
        return str(self)


def _id(network: Network, waypoint: Waypoint) -> object:
    if point := waypoint.point:
        return _Code("bspgui." + _call("Point", [point.x, point.y], {"crs": point.crs} if point.crs else {}))
    return network.ids[network.node(waypoint.id)]


def _typed(network: Network, waypoint: Waypoint) -> str:
    return written(network.table, waypoint.point) if waypoint.point else waypoint.id


def _call(name: str, values: Iterable[object], keywords: Mapping[str, object] | None = None) -> str:
    named = (f"{key}={value!r}" for key, value in (keywords or {}).items())
    return f"{name}({', '.join([*map(repr, values), *named])})"
