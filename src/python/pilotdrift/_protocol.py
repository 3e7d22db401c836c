"""A scheme's end of the protocol of docs/python.md."""

from __future__ import annotations

import errno
import json
from collections.abc import Iterable, Mapping, Set
from typing import IO, Any

PROTOCOL = 1
MARKER = b"@pilotdrift "

Message = dict[str, Any]


class InputError(ValueError):
    """The simulator refused a scenario, a file or an option."""


class RunError(RuntimeError):
    """The input was good, but the run could not be carried through."""


class SimulatorGone(RunError):
    def __init__(self, message: str = "the simulator has ended") -> None:
        super().__init__(message)


def plain(value: Any) -> Any:
    """Arrays, tensors, ranges and generators as JSON knows them."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if hasattr(value, "__fspath__"):
        return value.__fspath__()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Iterable) and not isinstance(value, Set):
        return list(value)
    raise TypeError(f"a {type(value).__name__} is neither a number nor an ordered list")


to_json = json.JSONEncoder(default=plain, allow_nan=False, separators=(",", ":")).encode


class Channel:
    def __init__(self, reader: IO[bytes], writer: IO[bytes]) -> None:
        self._reader = reader
        self._writer = writer

    def send(self, message: Message) -> None:
        line = MARKER + to_json(message).encode() + b"\n"
        try:
            self._writer.write(line)
            self._writer.flush()
        except OSError as error:
            # Windows reports a closed pipe as an invalid argument.
            if isinstance(error, BrokenPipeError) or error.errno == errno.EINVAL:
                raise SimulatorGone from None
            raise

    def receive(self) -> Message:
        line = self._reader.readline()
        if not line.endswith(b"\n"):
            raise SimulatorGone
        message: Message = json.loads(line.decode())
        return message
