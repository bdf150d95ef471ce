"""What a run gives back, in SI."""

import json
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import meshio

_WHOLE = {"part": np.int64, "broken": np.bool_}
_LAYOUT = ("points", "connectivity", "offsets", "types")
_VTK_SHAPES = {3: "line", 5: "triangle", 9: "quad", 12: "hexahedron"}


@dataclass(frozen=True, kw_only=True, eq=False)
class Frame:
    """A model at one moment. `frame["stress"]` is short for `frame.fields["stress"]`."""

    fields: dict[str, NDArray[Any]] = field(repr=False)
    """The arrays of a VTU file, with a row for each node or cell."""
    cell_fields: list[str] = field(repr=False)
    """The names of those that have a row for each cell."""

    def __post_init__(self) -> None:
        for name in _WHOLE.keys() & self.fields.keys():
            self.fields[name] = self.fields[name].astype(_WHOLE[name], copy=False)

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.fields[name]

    @property
    def points(self) -> NDArray[np.float64]:
        return self.fields["points"]

    @property
    def displacement(self) -> NDArray[np.float64]:
        return self.fields["displacement"]

    def to_meshio(self) -> "meshio.Mesh":
        """The undeformed mesh with every field, as meshio reads it from this frame's VTU file."""
        import meshio

        types = self["types"]
        starts = np.concatenate([[0], self["offsets"]])
        blocks = list(pairwise([*np.flatnonzero(np.diff(types, prepend=-1)), len(types)]))
        cells = [
            (_VTK_SHAPES[types[a]], self["connectivity"][starts[a] : starts[b]].reshape(b - a, -1))
            for a, b in blocks
        ]
        # VTU has no truth values.
        data = {
            name: values.astype(np.uint8) if values.dtype == np.bool_ else values
            for name, values in self.fields.items()
            if name not in _LAYOUT
        }
        return meshio.Mesh(
            self.points,
            cells,
            point_data={name: values for name, values in data.items() if name not in self.cell_fields},
            cell_data={name: [data[name][a:b] for a, b in blocks] for name in self.cell_fields},
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Stage(Frame):
    """The end of one stage."""

    name: str
    status: str
    probes: dict[str, float]
    safety_factor: float | None


@dataclass(frozen=True, kw_only=True, eq=False)
class Result(Frame):
    """A solved scene. Its own fields are those of the last frame."""

    status: str
    """`converged`, `collapsed` or `undecided`."""
    summary: dict[str, Any] = field(repr=False)
    """The contents of summary.json."""
    history: dict[str, NDArray[np.float64]] = field(repr=False)
    """Each probe, and `stage`, `progress`, `time` and `steps`, for each increment or output time."""
    stages: dict[str, Stage] = field(repr=False)
    """By name, in order. A name that comes again is followed by (2), (3) and so on."""


def result_of(found: dict[str, Any]) -> Result:
    stages: dict[str, Stage] = {}
    for stage in found["stages"]:
        key, count = stage["name"], 1
        while key in stages:
            count += 1
            key = f"{stage['name']} ({count})"
        stages[key] = Stage(**stage)
    summary = json.loads(found["summary"])
    return Result(
        fields=found["fields"],
        cell_fields=found["cell_fields"],
        status=summary["status"],
        summary=summary,
        history={name: np.array(values) for name, values in found["history"].items()},
        stages=stages,
    )
