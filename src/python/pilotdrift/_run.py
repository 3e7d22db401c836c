from __future__ import annotations

import json
import os
import re
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

from ._protocol import InputError, plain
from ._scheme import Scheme
from ._simulator import Episodes, Name, Scenario, Simulator, option_arguments, scenario_arguments
from ._views import Network, Site


def run(
    scenario: Scenario = "city",
    scheme: Any = None,
    *,
    seed: int | None = None,
    duration_s: float | None = None,
    set: Mapping[str, Any] | None = None,
    record: Name | None = None,
    scheme_timeout_s: float | None = None,
) -> dict[str, Any]:
    """Simulates a scenario, and returns the measures of `pilotdrift run --json`.

    Args:
        scenario: A bundled name, a file, or a dictionary with the keys of a scenario file.
        scheme: A built-in name or a file. Or else a function `assign(site)`, or a module or object with a scheme's
            functions: these run in this process, so a debugger works and their exceptions reach the caller.
        set: Dotted keys to change, such as `{"network.cells": 7}`.
        record: Where to write a trace.
        scheme_timeout_s: The longest that a scheme's file may take to answer.

    Raises:
        InputError: A scenario, file or option was refused.
        RunError: The run failed.
    """
    flags = {"seed": seed, "duration": duration_s, "scheme_timeout": scheme_timeout_s}
    if scheme is None or isinstance(scheme, (str, os.PathLike)):
        return _command_result("run", scenario_arguments(scenario, set, scheme=scheme, record=record, **flags))
    if record is not None:
        raise InputError("record needs the scheme as a file, so that the trace can be verified and explained")
    return _run_here(scheme, scenario_arguments(scenario, set, **flags))


def _command_result(command: str, arguments: list[str]) -> dict[str, Any]:
    with closing(Simulator(command, "--json", *arguments)) as simulator:
        output = simulator.output.read()
        simulator.wait()
    result: dict[str, Any] = json.loads(output)
    return result


def _run_here(source: Any, arguments: list[str]) -> dict[str, Any]:
    scheme = Scheme(source)
    name = getattr(source, "__name__", type(source).__name__)
    with closing(Episodes({**scheme.description(), "name": name}, *arguments)) as episodes, episodes.exchange():
        episodes.reset(None)
        while (moment := episodes.session.next_question()).question["type"] != "end":
            episodes.session.answer(scheme.decide(moment))
    measures: dict[str, Any] = moment.question["measures"]
    return measures


def decisions(
    scenario: Scenario = "city",
    scheme: Name | None = None,
    *,
    seed: int | None = None,
    duration_s: float | None = None,
    set: Mapping[str, Any] | None = None,
) -> Iterator[tuple[Any, list[Any]]]:
    """A training set: for each re-run of a built-in scheme or a file, the `Site` that it saw and the pilots it chose.

    A network-wide scheme gives a `Network`, and the pilots of each site. The run waits while the loop's body runs, so
    take from a view what you need before the next. The arguments are those of `run`.
    """
    arguments = scenario_arguments(scenario, set, scheme=scheme, seed=seed, duration=duration_s)
    with closing(Episodes({"watches": True}, *arguments)) as episodes, episodes.exchange():
        episodes.reset(None)
        while (moment := episodes.session.next_question()).question["type"] != "end":
            question = moment.question
            yield Site(moment, question["site"]) if "site" in question else Network(moment), question["chosen"]
            episodes.session.answer(None)


def solve(
    *,
    scheme: Name | None = None,
    scheme_cell: int | None = None,
    set: Mapping[str, Any] | None = None,
    seed: int | None = None,
    exact: bool = False,
    draws: int | None = None,
    extrapolate: bool = False,
    **snapshot: Any,
) -> dict[str, Any]:
    """Applies the SINR formulas, and any scheme, to your own gains. Returns what `pilotdrift solve --json` prints.

    Args:
        snapshot: The keys of a snapshot, such as `gain_db` and `cell`, as arrays, lists or numbers.
        scheme: A built-in name or a file.
        scheme_cell: The cell that runs the scheme, which the command calls `--cell`.
        set, seed, exact, draws, extrapolate: As the command's options.

    Raises:
        InputError: The snapshot or an option was refused.
    """
    if not (scheme is None or isinstance(scheme, (str, os.PathLike))):
        raise InputError("solve needs the scheme as a built-in name or a file")
    options = option_arguments(
        (set or {}).items(),
        scheme=scheme,
        cell=scheme_cell,
        seed=seed,
        exact=exact,
        draws=draws,
        extrapolate=extrapolate,
    )
    # scipy.io.loadmat adds keys such as __header__.
    keys = {key: value for key, value in snapshot.items() if value is not None and not key.startswith("__")}
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "snapshot.json")
        # A link with no path is -Infinity, so this is not the protocol's strict JSON.
        file.write_text(json.dumps(keys, default=plain))
        try:
            return _command_result("solve", [*options, str(file)])
        except InputError as error:
            message = re.sub(rf"{re.escape(str(file))}(:\d+)?: ", "", str(error))
            raise InputError(message.replace("--cell", "scheme_cell")) from None
