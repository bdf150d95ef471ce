"""How gabion walls lean, bulge and break.

>>> result = jakago.run("wall.toml", set={"materials.sand.friction": 32})
>>> result.summary["wall"]["sway"]
"""

import json
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jakago import _core, _toml
from jakago._core import InputError, __version__
from jakago._model import Model
from jakago._request import JakagoWarning, Path, Progress, Scene, Watcher, count, pairs, path, request
from jakago._results import Frame, Result, Stage, result_of

__all__ = [
    "Frame",
    "InputError",
    "JakagoWarning",
    "Model",
    "Progress",
    "Result",
    "Stage",
    "__version__",
    "check",
    "fit",
    "load",
    "run",
    "scan",
    "size",
]


def run(
    scene: Scene,
    set: Mapping[str, Any] | None = None,
    *,
    output: Path | None = None,
    encoding: str | None = None,
    backend: str = "auto",
    threads: int = 0,
    resume: bool = False,
    refine: bool = False,
    progress: Watcher = False,
    keep_stages: bool = True,
) -> Result:
    """Solve a scene, given as the path of a TOML file or as a dict with the same keys.

    `set` changes dotted keys. Files are written only if there is an `output` folder. Bad input raises
    `InputError`; a collapse does not, so look at `status`. With `refine` it is solved again, finer and
    slower, and `summary["refinement"]` sets the results side by side. `progress` is true for a line
    on standard error, or a function that is given a `Progress`.
    """
    asked = request(scene, set, output, encoding, backend, threads, resume, refine, progress, keep_stages)
    return result_of(_core.Model(*asked).finish())


def load(
    scene: Scene,
    set: Mapping[str, Any] | None = None,
    *,
    output: Path | None = None,
    encoding: str | None = None,
    backend: str = "auto",
    threads: int = 0,
    resume: bool = False,
    refine: bool = False,
    progress: Watcher = False,
    keep_stages: bool = True,
) -> Model:
    """Read and mesh a scene, to inspect it or to solve it a stage at a time. It takes what `run` does."""
    return Model(
        *request(scene, set, output, encoding, backend, threads, resume, refine, progress, keep_stages)
    )


def check(
    scene: Scene,
    set: Mapping[str, Any] | None = None,
    *,
    output: Path | None = None,
    encoding: str | None = None,
) -> dict[str, Any]:
    """Make the classical checks of a wall or a slope, and return the contents of checks.json.

    With an `output` folder it writes that file, the sheet and any drawings. A failed check raises nothing,
    so look at `["passes"]`.
    """
    checks: dict[str, Any] = json.loads(_core.check(*request(scene, set, output, encoding)))
    return checks


def size(
    scene: Scene,
    set: Mapping[str, Any] | None = None,
    *,
    output: Path | None = None,
    encoding: str | None = None,
) -> dict[str, Any]:
    """Find the lightest wall of stock baskets that passes, and return the contents of sizing.json.

    If `["passes"]` is true, it has the courses' `widths` and the text of the sized `scene`. With an `output`
    folder it also writes the bill of quantities, the drawings and the calculation sheet.
    """
    sizing: dict[str, Any] = json.loads(_core.size(*request(scene, set, output, encoding)))
    return sizing


def fit(
    scene: Scene,
    to: Path,
    vary: Mapping[str, str],
    set: Mapping[str, Any] | None = None,
    *,
    built: str = "",
    seed: int = 1,
    output: Path | None = None,
    encoding: str | None = None,
    backend: str = "auto",
    threads: int = 0,
    progress: Watcher = False,
) -> dict[str, Any]:
    """Find the properties that explain the readings in the table `to`, and return the contents of fit.json.

    Each value of `vary` is a distribution, such as "uniform(28, 36)". Look at `["explains"]` before you use
    the `["parameters"]`.
    """
    asked = request(scene, set, output, encoding, backend, threads, False, False, progress)
    priors = [f"{key}={prior}" for key, prior in pairs("vary", vary)]
    found: dict[str, Any] = json.loads(
        _core.fit(*asked, path("to", to), priors, count("seed", seed, 2**64 - 1), str(built))
    )
    return found


def _values(key: str, values: object) -> str:
    if isinstance(values, str):
        return values
    if isinstance(values, Mapping) or not isinstance(values, Iterable):
        raise InputError(
            f"vary: {key} must be a list of values, or text such as '28:36:5' or 'normal(30, 2)'."
        )
    return ",".join(_toml.inline(value, key) for value in values)


def _correlations(given: Mapping[tuple[str, str], float] | None) -> list[str]:
    if given is None:
        return []
    if not isinstance(given, Mapping) or not all(isinstance(pair, tuple) for pair in given):
        raise InputError("correlate must be a dict from pairs of keys to coefficients.")
    return [f"{','.join(map(str, pair))}={value}" for pair, value in given.items()]


def _column(values: list[float | str | None]) -> NDArray[Any]:
    has_text = any(isinstance(value, str) for value in values)
    return np.array(values, dtype=object if has_text else np.float64)


def scan(
    scene: Scene,
    vary: Mapping[str, Iterable[Any] | str] | None = None,
    set: Mapping[str, Any] | None = None,
    *,
    cases: Path | None = None,
    samples: int = 0,
    seed: int = 1,
    output: Path | None = None,
    encoding: str | None = None,
    backend: str = "auto",
    threads: int = 0,
    resume: bool = False,
    refine: bool = False,
    progress: Watcher = False,
    checks_only: bool = False,
    correlate: Mapping[tuple[str, str], float] | None = None,
    failure: str | None = None,
) -> dict[str, NDArray[Any]]:
    """Solve every variant, and return the columns of scan.csv, ready for `pandas.DataFrame`.

    Each value of `vary` is a list, or text as for `--vary`: "28:36:5", or "normal(30, 2)" with
    `samples`. A number that a variant does not have is NaN. `correlate` gives a coefficient for each pair of
    keys. With a `failure` such as "checks.usage>1" the samples are aimed at that event, and the column
    `failure_weight` sums to its probability.
    """
    columns = _core.scan(
        *request(scene, set, output, encoding, backend, threads, resume, refine, progress),
        [f"{key}={_values(key, values)}" for key, values in pairs("vary", vary)],
        None if cases is None else path("cases", cases),
        count("samples", samples, 1_000_000),
        count("seed", seed, 2**64 - 1),
        _correlations(correlate),
        None if failure is None else str(failure),
        bool(checks_only),
    )
    return {name: _column(values) for name, values in columns.items()}
