"""From a call's arguments to what the compiled module takes."""

import operator
import os
import sys
import time
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import FrameType
from typing import Any

from jakago import _toml
from jakago._core import InputError

Path = str | os.PathLike[str]
Scene = Path | Mapping[str, Any]


class JakagoWarning(UserWarning):
    """Something in a scene or its results needs a look."""


@dataclass(frozen=True)
class Progress:
    done: int
    total: int
    """Of stages, or of a scan's variants."""
    stage: str
    steps: int
    residual: float

    def __str__(self) -> str:
        solving = f" {self.stage}: step {self.steps}, residual {self.residual:.1e}" if self.stage else ""
        return f"[{self.done}/{self.total}]{solving}"


Watcher = bool | Callable[[Progress], object]


def _progress_line() -> Callable[[Progress], None]:
    """One line, which a terminal or a notebook draws over."""
    due = 0.0

    def show(progress: Progress) -> None:
        nonlocal due
        ends = progress.done == progress.total
        if ends or time.monotonic() > due:
            due = time.monotonic() + 0.1
            print(f"\r{progress!s:<70}", end="\n" if ends else "", file=sys.stderr, flush=True)

    return show


def _warn(message: str) -> None:
    """As if from the line that called jakago."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, JakagoWarning, stacklevel=level)


def count(name: str, value: int, most: int) -> int:
    if not hasattr(value, "__index__") or not 0 <= value <= most:
        raise InputError(f"{name} is {value!r}, but must be a whole number from 0 to {most}.")
    return operator.index(value)


def path(name: str, value: Path) -> bytes:
    if not isinstance(value, str | os.PathLike) or "\0" in os.fsdecode(value):
        raise InputError(f"{name} is {value!r:.60}, which is not a path.")
    return os.fsencode(value)


def pairs(name: str, given: Mapping[str, Any] | None) -> list[tuple[str, Any]]:
    if given is not None and not isinstance(given, Mapping):
        raise InputError(f"{name} must be a dict, with dotted keys.")
    return [(_toml.quoted(str(key))[1:-1], value) for key, value in (given or {}).items()]


def request(
    scene: Scene,
    changes: Mapping[str, Any] | None,
    output: Path | None,
    encoding: str | None,
    backend: str = "auto",
    threads: int = 0,
    resume: bool = False,
    refine: bool = False,
    progress: Watcher = False,
    keep_stages: bool = True,
) -> tuple[bytes, dict[str, Any]]:
    watcher = progress if callable(progress) else _progress_line() if progress else None
    return b"scene" if isinstance(scene, Mapping) else path("scene", scene), {
        "text": "\n".join(_toml.entries(scene)) if isinstance(scene, Mapping) else None,
        "set": [f"{key}={_toml.inline(value, key)}" for key, value in pairs("set", changes)],
        "output": None if output is None else path("output", output),
        "encoding": str(encoding or ""),
        "backend": str(backend),
        "threads": count("threads", threads, 1024),
        "resume": bool(resume),
        "refine": bool(refine),
        "keep_stages": bool(keep_stages),
        "progress": None if watcher is None else lambda *fields: watcher(Progress(*fields)),
        "warn": _warn,
    }
