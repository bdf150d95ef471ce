"""Measures the tables of docs/performance.md, and writes each at its mark on that page."""

import argparse
import os
import sys
import tempfile

import dragging
import gpu
import implicit
import ordinary
import scale
import slopes
from timing import ROOT

sys.path.append(str(ROOT / "scripts"))
from manual import put

TABLES = {
    "machine": scale.machine,
    "sections": ordinary.sections,
    "walls": scale.walls,
    "long": scale.long_walls,
    "kilometre": scale.kilometre,
    "dragging": dragging.following_a_drag,
    "implicit": implicit.against_implicit_solvers,
    "xslope": slopes.against_xslope,
    "search": slopes.search_against_xslope,
}
# These are measured only by name, and are only printed.
COMPARISONS = {
    "everyday": scale.everyday,
    "ranks": scale.ranks,
    "finer": scale.finer_elements,
    "kernels": scale.kernels,
    "cuda": gpu.cuda_kernels,
    "calls": gpu.calls,
    "units": gpu.units,
    "release": ordinary.against_the_release,
    "release-million": scale.against_the_release,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "tables",
        nargs="*",
        default=list(TABLES),
        help=f"of {', '.join(TABLES)} (default: all), or {', '.join(COMPARISONS)}",
    )
    names = parser.parse_args().tables
    if unknown := set(names) - set(TABLES | COMPARISONS):
        parser.error(f"there is no table called {unknown.pop()}")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in names:
            found = (TABLES | COMPARISONS)[name]()
            print(found, end="\n\n", flush=True)
            if name in TABLES:
                put("performance", name, found)


if __name__ == "__main__":
    main()
