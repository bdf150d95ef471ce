"""Measures the tables of docs/performance.md, and writes each between its two marks on that page."""

import argparse
import os
import re
import tempfile

import gpu
import implicit
import scale
import slopes
from timing import RELEASED, ROOT, WALL, command, seconds_for

PAGE = ROOT / "docs/performance.md"
TABLES = {
    "machine": scale.machine,
    "release": scale.against_the_release,
    "everyday": scale.everyday,
    "long": scale.long_walls,
    "kilometre": scale.kilometre,
    "ranks": scale.ranks,
    "finer": scale.finer_elements,
    "kernels": scale.kernels,
    "implicit": implicit.against_implicit_solvers,
    "xslope": slopes.against_xslope,
    "cuda": gpu.cuda_kernels,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "tables", nargs="*", default=list(TABLES), help=f"of {', '.join(TABLES)} (default: all)"
    )
    names = parser.parse_args().tables
    if unknown := set(names) - set(TABLES):
        parser.error(f"there is no table called {unknown.pop()}")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ["JAKAGO_CACHE"] = str(RELEASED.with_name("surrogates"))
        seconds_for(command(RELEASED, "run", WALL, "--set=model.section=true"))  # it has to train its wire
        for name in names:
            found = TABLES[name]()
            print(found, end="\n\n", flush=True)
            before, after = re.split(f"(?s)<!-- {name} -->.*?<!-- end -->", PAGE.read_text())
            PAGE.write_text(f"{before}<!-- {name} -->\n{found}\n<!-- end -->{after}")


if __name__ == "__main__":
    main()
