"""Run pilotdrift from Python, write schemes for it, and train them. The manual's page is docs/python.md."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._protocol import InputError, RunError
from ._views import Neighbour, NeighbourUser, Network, Pilot, Site, User

if TYPE_CHECKING:
    from ._encoding import observe, pilots_for
    from ._run import decisions, run, solve
    from .env import PilotEnv

__version__ = "0.3.0"
__all__ = [
    "InputError",
    "Neighbour",
    "NeighbourUser",
    "Network",
    "Pilot",
    "PilotEnv",
    "RunError",
    "Site",
    "User",
    "decisions",
    "observe",
    "pilots_for",
    "run",
    "solve",
]

# Every run of a scheme imports this package, and should wait for neither NumPy nor Gymnasium.
_LAZY = {
    "PilotEnv": ".env",
    "decisions": "._run",
    "observe": "._encoding",
    "pilots_for": "._encoding",
    "run": "._run",
    "solve": "._run",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'pilotdrift' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name], __name__), name)
