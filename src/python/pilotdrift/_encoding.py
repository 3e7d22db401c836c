"""Between a site's view and the arrays of a learner. Row m is for pilot m, and for the user who now holds it."""

from __future__ import annotations

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._views import Network, Site

Actions = Literal["scores", "pilots"]
Observation = dict[str, NDArray[Any]]

LEAST_LOG, MOST_LOG = -10, 30


def _logarithm(values: ArrayLike) -> NDArray[np.float32]:
    logarithms: NDArray[np.float32] = np.log10(np.clip(values, 10.0**LEAST_LOG, 10.0**MOST_LOG)).astype(np.float32)
    return logarithms


def _neighbour_gains(site: Site, cells: int) -> NDArray[np.float64]:
    """By cell and row: our user's gain at that site, and that of the site's own user on the pilot."""
    gains = np.zeros((2, cells, len(site.pilots)))
    rows = site.users.pilot
    for neighbour in site.neighbours():
        gains[0, neighbour.cell, rows] = neighbour.hears
        gains[1, neighbour.cell, neighbour.users.pilot] = neighbour.users.gain
    return gains


def observe(view: Site | Network, *, neighbours: bool = False) -> Observation:
    """What `PilotEnv` observes of a site; of a network, with a first axis of cells. Gains are in log10."""
    sites = view.sites if isinstance(view, Network) else [view]
    held = [[0.0] * len(site.pilots) for site in sites]
    for row, site in zip(held, sites):
        for _, pilot, gain in site.users:
            row[pilot] = gain or 10.0**LEAST_LOG
    gains = np.array(held)
    loads = _logarithm([list(zip(*site.pilots)) for site in sites])
    observation: Observation = {
        "mask": (gains > 0).astype(np.float32),
        "log_gain": _logarithm(np.where(gains > 0, gains, 1)),
        "log_received": loads[:, 0],
        "log_contamination": loads[:, 1],
        "log_noise": _logarithm([[site.noise_per_antenna] for site in sites]),
    }
    if neighbours:
        cells = sites[0].network.cells
        links = _logarithm([_neighbour_gains(site, cells) for site in sites])
        observation.update(log_heard=links[:, 0], log_neighbour_gain=links[:, 1])
    return observation if isinstance(view, Network) else {key: value[0] for key, value in observation.items()}


def _by_scores(site: Site, scores: list[float]) -> list[int]:
    cleanest = sorted(range(len(scores)), key=lambda pilot: site.pilots[pilot].contamination)
    # The sort is stable, so equal scores throughout change nothing.
    pilot_of_row = dict(zip(sorted(cleanest, key=scores.__getitem__, reverse=True), cleanest))
    return [pilot_of_row[user.pilot] for user in site.users]


def _by_wishes(site: Site, wishes: list[float]) -> list[int]:
    free = set(range(len(wishes)))
    if not free.issuperset(wishes):
        raise ValueError(f"pilots are the whole numbers from 0 to {len(wishes) - 1}, but the action is {wishes}")
    rows = [user.pilot for user in site.users]
    chosen: dict[int, int] = {}

    def give(row: int, pilot: int) -> None:
        if row not in chosen and pilot in free:
            chosen[row] = pilot
            free.remove(pilot)

    for row in sorted(rows, key=lambda row: wishes[row] != row):
        give(row, int(wishes[row]))
    for row in rows:
        give(row, row)
    for row in rows:
        if row not in chosen:
            give(row, min(sorted(free), key=lambda pilot: site.pilots[pilot].contamination))
    return [chosen[row] for row in rows]


def pilots_for(view: Site | Network, action: ArrayLike, *, actions: Actions = "scores") -> list[Any]:
    """What `assign` or `assign_network` returns for an action of `PilotEnv`. Every action gives an assignment.

    With "scores", the rows take the pilots from the cleanest up, in order of falling score. Empty rows take part, so
    any assignment can be reached.

    With "pilots", each row names a pilot. Of several users who name the same, its holder gets it, or else the first.
    The others keep their own if that is still free, or else take the cleanest that is.
    """
    sites = view.sites if isinstance(view, Network) else [view]
    numbers = np.asarray(action, dtype=float)
    pilots = len(sites[0].pilots)
    if numbers.size != len(sites) * pilots:
        raise ValueError(f"an action has {pilots} numbers for each of {len(sites)} cells, not shape {numbers.shape}")
    if np.isnan(numbers).any():
        raise ValueError("the action holds NaN")
    decode = {"scores": _by_scores, "pilots": _by_wishes}[actions]
    chosen = [decode(site, row) for site, row in zip(sites, numbers.reshape(-1, pilots).tolist())]
    return chosen if isinstance(view, Network) else chosen[0]
