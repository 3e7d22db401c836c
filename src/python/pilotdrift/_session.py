"""Turns the simulator's questions into views, and fetches what the views ask for."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from ._protocol import Channel, Message

# Random numbers come in batches, to spare round trips. The stream is the same.
_DRAWS_PER_ASK = 64


class Parameters(dict[str, Any]):
    """Reads as `parameters["threshold"]` or as `parameters.threshold`."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"there is no parameter {name!r}, only {sorted(self)}")
        return self[name]


class Session:
    """One run."""

    def __init__(self, channel: Channel) -> None:
        self.channel = channel
        self.settings: Message = {}
        # By cell; None stands for the whole network.
        self.memory: defaultdict[int | None, dict[Any, Any]] = defaultdict(dict)
        self.draws: defaultdict[int | None, list[float]] = defaultdict(list)
        self.current: Moment | None = None

    def next_question(self) -> Moment:
        self.current = None
        while (message := self.channel.receive())["type"] == "settings":
            self.settings = {**message, "parameters": Parameters(message["parameters"])}
        self.current = Moment(self, message)
        return self.current

    def answer(self, value: Any) -> None:
        try:
            self.channel.send({"type": "answer", "value": value})
        except (TypeError, ValueError) as error:
            raise ValueError(f"the result cannot be read as pilots: {error}") from None


class Moment:
    """One question, during which the simulator stands still and can be asked for more."""

    def __init__(self, session: Session, question: Message) -> None:
        self._session = session
        self.question = question
        self.settings = session.settings
        self.memory = session.memory
        # The cell that decides, or None for the whole network.
        self.asker: int | None = question["site"]["cell"] if "site" in question else None

    def ask(self, what: str, **details: Any) -> Any:
        if self._session.current is not self:
            raise RuntimeError("this view is of an earlier decision. Ask for what you need at the time, and keep that")
        channel = self._session.channel
        channel.send({"type": "ask", "for": what, **details})
        reply = channel.receive()
        if reply["type"] == "refusal":
            raise ValueError(reply["message"])
        return reply["value"]

    def random(self, cell: int | None) -> float:
        draws = self._session.draws[cell]
        if not draws:
            draws.extend(reversed(self.ask("random", cell=cell, count=_DRAWS_PER_ASK)))
        return draws.pop()
