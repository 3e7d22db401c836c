"""A user's functions, and the calling of the one that a question is for."""

from __future__ import annotations

from collections.abc import Mapping
from math import isfinite
from types import CoroutineType
from typing import Any, Callable

from ._protocol import InputError, Message
from ._session import Moment
from ._views import SORT_A_COPY, Network, Site

_SPELLINGS = {
    "assign": ["assign"],
    "assignNetwork": ["assign_network", "assignNetwork"],
    "admit": ["admit"],
    "costs": ["costs"],
}


def _parameter(value: Any) -> Any:
    """None for what is not a number, a switch or text. The simulator warns of that."""
    value = value.item() if getattr(value, "shape", None) == () else value
    return value if isinstance(value, (str, int)) or (isinstance(value, float) and isfinite(value)) else None


class Scheme:
    """From a module, an object like one, or a bare function for one cell."""

    def __init__(self, source: Any) -> None:
        self._source = source
        self._functions: dict[str, Callable[..., Any]] = {
            role: getattr(source, name)
            for role, names in _SPELLINGS.items()
            for name in names
            if callable(getattr(source, name, None))
        }
        if self._functions.keys() <= {"costs"} and callable(source):
            self._functions["assign"] = source
        if self._functions.keys() <= {"costs"}:
            raise InputError("defines no function assign(site), assign_network(network) or admit(site, user, free)")

    def description(self) -> Message:
        parameters = getattr(self._source, "parameters", None)
        given = parameters.items() if isinstance(parameters, Mapping) else ()
        admission = getattr(self._source, "admission", None)
        return {
            "decides": list(self._functions),
            "parameters": {str(name): _parameter(value) for name, value in given},
            "admission": admission if isinstance(admission, str) else None,
        }

    def decide(self, moment: Moment) -> Any:
        try:
            return self._call(moment)
        except ValueError as error:
            # NumPy says only that the array is read-only.
            if "read-only" in str(error):
                error.args = (f"{error}. {SORT_A_COPY}",)
            raise

    def _call(self, moment: Moment) -> Any:
        question = moment.question
        function = self._functions[question["type"]]
        if question["type"] == "assignNetwork":
            result = function(Network(moment))
        else:
            site = Site(moment, question["site"])
            result = function(site, site.users[-1], question["free"]) if "free" in question else function(site)
        if isinstance(result, CoroutineType):
            import asyncio

            return asyncio.run(result)
        return result
