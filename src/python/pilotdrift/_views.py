"""What a scheme sees. The fields are those of docs/schemes.md, in snake case; JavaScript's spelling works too.

A gain is g = transmit power × large-scale gain over the noise power, linear, as the site knows it.
"""

from __future__ import annotations

import re
from functools import cached_property
from itertools import repeat
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

if TYPE_CHECKING:
    from collections.abc import Iterable

    from numpy.typing import NDArray

    from ._protocol import Message
    from ._session import Moment, Parameters

Row = TypeVar("Row", bound=tuple[Any, ...])


SORT_A_COPY = "What a scheme is given is read-only: sort a copy, as sorted() and numpy.sort do, or call .copy()"


def _array(values: Any, kind: type = float) -> NDArray[Any]:
    # A scheme that uses no array need not wait for NumPy to load.
    import numpy

    return numpy.array(values, dtype=kind)


def _read_only(values: Any, kind: type = float) -> NDArray[Any]:
    """A result is read by position, so a scheme that sorted its input in place would be scored as another scheme."""
    array = _array(values, kind)
    array.flags.writeable = False
    return array


class _CamelCase:
    """Lets a scheme be carried over from JavaScript line by line."""

    def __getattr__(self, name: str) -> Any:
        return object.__getattribute__(self, re.sub(r"(?<=[a-z])[A-Z]", r"_\g<0>", name).lower())


class User(NamedTuple):
    id: int
    pilot: int
    gain: float


class Pilot(NamedTuple):
    """Σ g and Σ g² over the users of other cells."""

    received: float
    contamination: float


class NeighbourUser(NamedTuple):
    """Seen at its own site. Its load leaves out the users of the site that asks."""

    id: int
    pilot: int
    gain: float
    received: float
    contamination: float


class _Sector(NamedTuple):
    mast: int
    boresight_deg: float


class Sector(_Sector, _CamelCase):
    """A cell's mast, and the way that it faces, anticlockwise from the east."""


class Table(tuple[Row, ...]):
    """Rows, as in `users[0].gain`, whose columns are read-only NumPy arrays, as in `users.gain`."""

    _columns: dict[str, list[Any]]

    def __getattr__(self, name: str) -> NDArray[Any]:
        columns = self.__dict__.get("_columns", {})
        if name in ("sort", "reverse"):
            raise AttributeError(SORT_A_COPY)
        if name not in columns:
            raise AttributeError(f"this is a tuple with the columns {', '.join(columns)}, and has no {name!r}")
        return _read_only(columns[name], int if name in ("id", "pilot", "mast") else float)


def _table(row: type[Row], columns: dict[str, list[Any]]) -> Table[Row]:
    """The columns come in the order of the row's fields."""
    table: Table[Row] = Table(map(tuple.__new__, repeat(row), zip(*columns.values())))
    table._columns = columns
    return table


class Neighbour(_CamelCase):
    """Another cell on any of the same pilots. `hears` has the gain there of each user of the site that asks."""

    def __init__(self, data: Message) -> None:
        self.cell: int = data["cell"]
        self.noise_per_antenna: float = data["noisePerAntenna"]
        self.hears: NDArray[Any] = _read_only(data["hears"])
        self.users = _table(NeighbourUser, data["users"])


class _Knowledge(NamedTuple):
    level: str
    load_error_db: float


class Knowledge(_Knowledge, _CamelCase):
    """The level of knowledge, and σ of the error on each of a site's `totals`."""


class _View(_CamelCase):
    def __init__(self, moment: Moment, owner: int | None) -> None:
        self._moment = moment
        self._owner = owner
        self.time_s: float = moment.question["timeS"]

    def __setattr__(self, name: str, value: Any) -> None:
        if name == "sites" or (name in ("users", "pilots") and name in self.__dict__):
            raise AttributeError(SORT_A_COPY)
        super().__setattr__(name, value)

    @property
    def parameters(self) -> Parameters:
        """The scheme's own, with the scenario's `assignment.parameters` in place of their defaults."""
        parameters: Parameters = self._moment.settings["parameters"]
        return parameters

    @property
    def pilot_length(self) -> int:
        return int(self._moment.settings["pilotLength"])

    @property
    def memory(self) -> dict[Any, Any]:
        """For the scheme's own use. Each site has one, as has the network, and it starts empty in every run."""
        if self._moment.asker not in (None, self._owner):
            # The level of knowledge decides whether sites may share a memory.
            self._moment.ask("memory", cell=self._owner)
        return self._moment.memory[self._owner]

    @property
    def knowledge(self) -> Knowledge:
        knowledge = self._moment.settings["knowledge"]
        return Knowledge(knowledge["level"], knowledge["loadErrorDb"])

    def random(self) -> float:
        """Uniform in (0, 1), from the run's seed."""
        return self._moment.random(self._owner)


class Site(_View):
    """What a site knows when it decides. `users` are those who hold a pilot, in the order of their pilots."""

    def __init__(self, moment: Moment, data: Message) -> None:
        super().__init__(moment, data["cell"])
        self.cell: int = data["cell"]
        self.users = _table(User, data["users"])
        self.pilots = _table(Pilot, data["pilots"])
        self.noise_per_antenna: float = data["noisePerAntenna"]
        self._totals: list[float] = data["totals"]

    @property
    def totals(self) -> NDArray[Any]:
        """By pilot: the whole power that the site measures on it, with its own user's."""
        return _read_only(self._totals)

    @property
    def pilot_ids(self) -> list[int]:
        return list(self._moment.settings["pilotIds"][self.cell])

    @property
    def pilot_reuse(self) -> list[int]:
        return list(self._moment.settings["pilotReuse"])

    @cached_property
    def network(self) -> Network:
        return Network(self._moment)

    def neighbours(self) -> list[Neighbour]:
        return [Neighbour(data) for data in self._moment.ask("neighbours", cell=self.cell)]

    def __repr__(self) -> str:
        return f"Site(cell={self.cell}, time_s={self.time_s}, users={self.users}, pilots={self.pilots})"


class _Position(NamedTuple):
    x_m: float
    y_m: float


class Position(_Position, _CamelCase):
    pass


class _Velocity(NamedTuple):
    east_mps: float
    north_mps: float


class Velocity(_Velocity, _CamelCase):
    pass


class Network(_View):
    """The whole network, as the sites know it.

    `user` is the id of any user who is present. Given several, as in `gains(site.users.id)`, a method fetches them in
    one round trip, and returns an array with a row for each.
    """

    def __init__(self, moment: Moment) -> None:
        super().__init__(moment, None)
        self.antennas: int = moment.settings["antennas"]
        self.processing: str = moment.settings["processing"]
        self.angular_spread_deg: float | None = moment.settings["angularSpreadDeg"]
        self.cells = len(moment.settings["pilotIds"])
        self._fetched: dict[tuple[str, int], Any] = {}

    @cached_property
    def sectors(self) -> Table[Sector] | None:
        """By cell, or None without sectors."""
        data = self._moment.settings["sectors"]
        return _table(Sector, {"mast": data["mast"], "boresight_deg": data["boresightDeg"]}) if data else None

    @cached_property
    def sites(self) -> tuple[Site, ...]:
        """By cell, empty ones too."""
        moment = self._moment
        sites = tuple(Site(moment, data) for data in moment.question.get("sites") or moment.ask("sites"))
        for site in sites:
            site.network = self
        return sites

    def _of_one(self, what: str, user: Any, **details: Any) -> Any:
        if (what, user) not in self._fetched:
            self._fetched[what, user] = self._moment.ask(what, users=[user], **details)[0]
        return self._fetched[what, user]

    def _of_several(self, what: str, users: Any, *row_shape: int, **details: Any) -> NDArray[Any]:
        return _array(self._moment.ask(what, users=users, **details)).reshape(-1, *row_shape)

    def _links(self, what: str, user: Any, cell: int | None) -> Any:
        cells = self.cells
        if cell is not None and not 0 <= cell < cells:
            raise ValueError(f"a cell is a whole number from 0 to {cells - 1}, not {cell}")
        if _are_several(user):
            rows = self._of_several(what, user, cells)
            return rows if cell is None else rows[:, cell]
        row = self._of_one(what, user)
        return _array(row) if cell is None else float(row[cell])

    def gain(self, user: int | Iterable[int], cell: int) -> Any:
        """g at the cell's site; 0 for a link beyond the cut-off of a large network."""
        if cell != self._moment.asker or cell is None:
            return self._links("gains", user, cell)
        # A site measures its own users' gains, even where it may not know them at other sites.
        if _are_several(user):
            return self._of_several("gain", user, cell=cell)
        return float(self._of_one("gain", user, cell=cell))

    def gains(self, user: int | Iterable[int]) -> Any:
        """The same for every cell."""
        return self._links("gains", user, None)

    def beams(self, user: int | Iterable[int], cell: int) -> NDArray[Any]:
        """That g in each of the M beams of the DFT, with g as their mean. Beam m points at sin θ = 2m/M, modulo 2."""
        several = _are_several(user)
        rows = self._of_several("beams", user if several else [user], self.antennas, cell=cell)
        return rows if several else rows.ravel()

    def unshadowed_gain(self, user: int | Iterable[int], cell: int | None = None) -> Any:
        """The g that positions alone predict, at the cell's site or at each."""
        return self._links("unshadowedGain", user, cell)

    def distance_m(self, user: int | Iterable[int], cell: int | None = None) -> Any:
        """From the nearest image of the cell's site, or of each site."""
        return self._links("distanceM", user, cell)

    def bearing_deg(self, user: int | Iterable[int], cell: int | None = None) -> Any:
        """Likewise. From −180 to 180, anticlockwise from the east."""
        return self._links("bearingDeg", user, cell)

    def cluster(self, user: int | Iterable[int]) -> Any:
        """The cells whose sites serve the user, with its own cell first. For several users, a list for each."""
        if _are_several(user):
            return [self.cluster(each) for each in cast("Iterable[int]", user)]
        return [int(cell) for cell in self._of_one("cluster", user)]

    def power(self, user: int | Iterable[int]) -> Any:
        """Uplink power over the noise power, linear. A gain over this is β."""
        return self._of_several("power", user) if _are_several(user) else self._of_one("power", user)

    def position(self, user: int | Iterable[int]) -> Any:
        """(x_m, y_m)"""
        if _are_several(user):
            return self._of_several("position", user, 2)
        return Position(*self._of_one("position", user))

    def velocity(self, user: int | Iterable[int]) -> Any:
        """(east_mps, north_mps)"""
        if _are_several(user):
            return self._of_several("velocity", user, 2)
        return Velocity(*self._of_one("velocity", user))


def _are_several(user: Any) -> bool:
    if isinstance(user, (User, NeighbourUser)):
        raise TypeError("pass the user's id, not the user")
    return hasattr(user, "__iter__")
