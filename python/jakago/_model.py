"""A model that is solved a stage at a time."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from jakago import _core
from jakago._results import Frame, Result, Stage, result_of

if TYPE_CHECKING:
    import meshio


class Model:
    """A scene that has been read and meshed. `jakago.load` makes one."""

    stage_names: list[str]
    parts: list[str]
    """The names that the field `part` counts."""
    groups: dict[str, NDArray[np.int64]]
    """The nodes of each."""
    mesh: Frame
    """The cells of all stages, with `points` and `part`."""

    def __init__(self, scene: bytes, options: dict[str, Any]) -> None:
        self._core = _core.Model(scene, options)
        self._lock = threading.Lock()
        self._result: Result | None = None
        found = self._core.describe()
        self.stage_names, self.parts, self.groups = found["stage_names"], found["parts"], found["groups"]
        self.mesh = Frame(fields=found["fields"], cell_fields=found["cell_fields"])

    def __repr__(self) -> str:
        return f"<jakago.Model of {len(self.points)} nodes, with the stages {', '.join(self.stage_names)}>"

    def __iter__(self) -> Iterator[Stage]:
        """Solve the stages that are left, one for each turn of a loop."""
        while not self.has_ended:
            yield self.solve_stage()

    @contextmanager
    def _in_use(self) -> Iterator[None]:
        """The solver lets go of the GIL, so another thread, or a callback, could come in."""
        if not self._lock.acquire(blocking=False):
            raise RuntimeError("the model is being solved")
        try:
            yield
        finally:
            self._lock.release()

    @property
    def points(self) -> NDArray[np.float64]:
        return self.mesh.points

    @property
    def has_ended(self) -> bool:
        """Whether every stage has been solved, or one has not converged or was interrupted."""
        with self._in_use():
            return self._core.has_ended()

    def to_meshio(self) -> "meshio.Mesh":
        return self.mesh.to_meshio()

    def solve_stage(self) -> Stage:
        """Solve the next stage. It raises `RuntimeError` once the model has ended."""
        with self._in_use():
            return Stage(**self._core.solve_stage())

    def solve(self) -> Result:
        """Solve the stages that are left, and write any files."""
        with self._in_use():
            if self._result is None:
                self._result = result_of(self._core.finish())
            return self._result
