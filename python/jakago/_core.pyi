from typing import Any

__version__: str

class InputError(ValueError): ...

def run(scene: bytes, options: dict[str, Any], /) -> dict[str, Any]: ...
def scan(
    scene: bytes, options: dict[str, Any], vary: list[str], cases: bytes | None, samples: int, seed: int, /
) -> dict[str, list[float | str | None]]: ...
