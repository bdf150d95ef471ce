"""Writes the parts of the manual that come from the program.

python3 scripts/manual.py PROGRAM        rewrites the tables of keys
python3 scripts/manual.py PAGE MARK      puts the first table on standard input at that mark

Such a part stands between <!-- MARK --> and <!-- end -->. The mark "keys: part bond=bond." asks for the set
`part`, and then the set `bond` with its keys prefixed.
"""

import json
import re
import subprocess
import sys
from itertools import groupby
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page: str, language: str) -> list[str]:
    (path,) = (path for path in PAGES if path.stem == page)
    return re.findall(f"(?s)```{language}\n(.*?)```", path.read_text())


def put(page: str, mark: str, text: str) -> None:
    path = ROOT / "docs" / f"{page}.md"
    before, after = re.split(f"(?s)<!-- {mark} -->.*?<!-- end -->", path.read_text())
    path.write_text(f"{before}<!-- {mark} -->\n{text.strip()}\n<!-- end -->{after}")


def key_table(schema: dict[str, Any], sets: str) -> str:
    rows = ["| key | value | default | meaning |", "| --- | --- | --- | --- |"]
    for name, _, prefix in (wanted.partition("=") for wanted in sets.split()):
        keys = schema["definitions"][name]["properties"]
        for cells, alike in groupby(keys.items(), lambda key: key[1].get("x-manual")):
            if cells is not None:
                names = ", ".join(f"`{prefix}{key}`" for key, _ in alike)
                rows.append(f"| {' | '.join([names, *cells])} |".replace("|  |", "| |"))
    return "\n".join(rows)


def with_key_tables(text: str, schema: dict[str, Any]) -> str:
    return re.sub(
        r"(?s)(<!-- keys: (.*?) -->).*?<!-- end -->",
        lambda part: f"{part[1]}\n{key_table(schema, part[2])}\n<!-- end -->",
        text,
    )


def main(arguments: list[str]) -> None:
    match arguments:
        case [program]:
            schema = json.loads(subprocess.run([program, "schema"], capture_output=True, check=True).stdout)
            for page in PAGES:
                page.write_text(with_key_tables(page.read_text(), schema))
        case [name, mark]:
            put(name, mark, re.findall(r"(?m)(?:^\|.*\n)+", sys.stdin.read())[0])
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
