"""Finds the `pilotdrift` command, and runs it as a child of this process."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
import threading
import weakref
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from importlib import metadata
from pathlib import Path
from typing import IO, Any, Union, cast
from urllib.parse import urlparse
from urllib.request import url2pathname

from ._protocol import PROTOCOL, Channel, InputError, Message, RunError, SimulatorGone, to_json
from ._session import Session

Name = Union[str, "os.PathLike[str]"]
Scenario = Union[Name, Mapping[str, Any]]

_BAD_INPUT_STATUS = 2
_GRACE_S = 5
_MOST_HELD_LINES = 1000


def _homes() -> Iterator[Path]:
    """Where the simulator may be: around this file, where pip took this package from, or in a project around us."""
    yield from Path(__file__).resolve().parents[3:4]
    with suppress(metadata.PackageNotFoundError):
        url = urlparse(json.loads(metadata.distribution("pilotdrift").read_text("direct_url.json") or "{}").get("url"))
        if url.scheme == "file":
            yield Path(url2pathname(url.path)).parent.parent
    for folder in (Path.cwd(), *Path.cwd().parents):
        yield folder / "node_modules" / "pilotdrift"


def _command() -> list[str]:
    if chosen := os.environ.get("PILOTDRIFT_COMMAND"):
        return [chosen]
    node = shutil.which("node")
    for home in _homes():
        with suppress(OSError, ValueError, KeyError, TypeError):
            main = home / json.loads((home / "package.json").read_bytes())["bin"]["pilotdrift"]
            if node and main.is_file():
                return [node, str(main)]
    if found := shutil.which("pilotdrift"):
        return [found]
    raise RunError(
        "cannot find the simulator. Install Node and run `npm ci` in pilotdrift's checkout, "
        "or set PILOTDRIFT_COMMAND to the path of the pilotdrift command"
    )


def option_arguments(settings: Iterable[tuple[str, Any]], **flags: Any) -> list[str]:
    """A flag that is None or False is left out."""
    given = {flag.replace("_", "-"): value for flag, value in flags.items() if value is not None and value is not False}
    return [
        *(f"--set={key}={to_json(value)}" for key, value in settings),
        *(f"--{flag}" if value is True else f"--{flag}={value}" for flag, value in given.items()),
    ]


def scenario_arguments(scenario: Scenario, settings: Mapping[str, Any] | None, **flags: Any) -> list[str]:
    """The end of a command line."""
    keys = [*(scenario.items() if isinstance(scenario, Mapping) else ()), *(settings or {}).items()]
    # The defaults are those of `city`.
    return [*option_arguments(keys, **flags), "--", "city" if isinstance(scenario, Mapping) else os.fspath(scenario)]


def _relay(stream: IO[bytes], held: list[str]) -> None:
    """Through sys.stderr, which a notebook shows. What may be the last error is held back for the exception."""
    with stream:
        for raw in stream:
            line = raw.decode(errors="replace")
            if line.startswith("error: "):
                sys.stderr.write("".join(held))
                held[:] = [line]
            elif 0 < len(held) < _MOST_HELD_LINES:
                held.append(line)
            else:
                sys.stderr.write("".join(held) + line)
                held.clear()


def _stop(process: subprocess.Popen[bytes], owner: int) -> None:
    """Asks it to stop, so that it can finish a trace, and kills it if it does not."""
    # A forked copy of the owner, such as a vector environment's worker, must leave it running.
    if os.getpid() != owner:
        return
    for pipe in (process.stdin, process.stdout):
        with suppress(OSError):
            cast("IO[bytes]", pipe).close()
    process.terminate()
    try:
        process.wait(_GRACE_S)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


class Simulator:
    """The process ends when this object is closed or dropped."""

    def __init__(self, *arguments: str) -> None:
        command = _command()
        # A scheme's file gets this interpreter, whether or not its environment was activated.
        env = {"PILOTDRIFT_PYTHON": sys.executable, **os.environ}
        pipe = subprocess.PIPE
        try:
            self._process = subprocess.Popen([*command, *arguments], stdin=pipe, stdout=pipe, stderr=pipe, env=env)
        except OSError as error:
            raise RunError(f"cannot start {command[-1]}: {error.strerror}") from None
        self._finalizer = weakref.finalize(self, _stop, self._process, os.getpid())
        self.input = cast("IO[bytes]", self._process.stdin)
        self.output = cast("IO[bytes]", self._process.stdout)
        self._held: list[str] = []
        self._relay = threading.Thread(target=_relay, args=(self._process.stderr, self._held), daemon=True)
        self._relay.start()

    def wait(self) -> None:
        """Raises the command's error, if it ends with one."""
        status = self._process.wait()
        self._relay.join(_GRACE_S)
        text = "".join(self._held)
        self._held.clear()
        if status == 0:
            sys.stderr.write(text)
            return
        message = text.removeprefix("error: ").rstrip() or f"the simulator ended with status {status}"
        raise (InputError if status == _BAD_INPUT_STATUS else RunError)(message) from None

    @property
    def running(self) -> bool:
        return self._process.poll() is None

    def close(self) -> None:
        self._finalizer()


class Episodes(Simulator):
    """`pilotdrift episodes`, which runs a scenario again and again, with this process as the scheme."""

    def __init__(self, description: Message, *arguments: str) -> None:
        super().__init__("episodes", *arguments)
        channel = Channel(self.output, self.input)
        self.session = Session(channel)
        with self.exchange():
            channel.receive()
            channel.send({"type": "hello", "protocol": PROTOCOL, **description})
            self.shape = channel.receive()

    def reset(self, seed: int | None) -> None:
        self.session.current = None
        self.session = Session(self.session.channel)
        self.session.channel.send({"type": "reset", "seed": seed})

    @contextmanager
    def exchange(self) -> Iterator[None]:
        """Any exception in it, such as Ctrl-C, leaves the two ends out of step, and so ends the simulator."""
        try:
            yield
        except BaseException as error:
            try:
                if isinstance(error, SimulatorGone):
                    self.wait()
            finally:
                self.close()
            raise
