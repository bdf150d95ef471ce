"""Python values as TOML, each on one line."""

import json
import os
from collections.abc import Mapping
from numbers import Integral, Real

from jakago._core import InputError

DEEPEST = 32


def quoted(text: str) -> str:
    if any(0xD800 <= ord(letter) <= 0xDFFF for letter in text):
        raise InputError(f"{text!r} is not valid Unicode.")
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def entries(table: Mapping[str, object], place: str = "", depth: int = 0) -> list[str]:
    """A key whose value is None is left out."""
    return [
        f"{quoted(str(key))} = {inline(value, f'{place}{key}', depth)}"
        for key, value in table.items()
        if value is not None
    ]


def inline(value: object, place: str, depth: int = 0) -> str:
    if depth > DEEPEST:
        raise InputError(f"{place[:60]} is nested more than {DEEPEST} deep.")
    if hasattr(value, "tolist"):  # NumPy's arrays and numbers
        value = value.tolist()
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, Integral):
        return str(int(value))
    if isinstance(value, Real):
        return repr(float(value))
    if isinstance(value, str | os.PathLike):
        return quoted(os.fsdecode(value))
    if isinstance(value, Mapping):
        return "{" + ", ".join(entries(value, f"{place}.", depth + 1)) + "}"
    if isinstance(value, list | tuple | range):
        return "[" + ", ".join(inline(item, f"{place}.{i}", depth + 1) for i, item in enumerate(value)) + "]"
    raise InputError(f"{place} is a {type(value).__name__}, but must be a number, text, a list or a dict.")
