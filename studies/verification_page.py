"""Print the verification page, from the rows that the tests recorded in their JUnit files."""

import sys
import xml.etree.ElementTree as ET
from collections import defaultdict

INTRODUCTION = """\
# Verification

`scripts/verify` writes this page from what the tests measure. It keeps three kinds of evidence apart:
[outside values](#agreement-with-outside-values), [calibration](#calibration) and
[jakago against itself](#agreement-with-ourselves). Only the first shows that an answer is right.

The last column names any solver setting or default that a test changed. A row with nothing under "allowed"
is a comparison, and not a check. A difference that is larger than what is allowed is a known miss,
which [accuracy](accuracy.md) or [contact](contact.md#method) describes.
Property tests, patch tests and trends have no row.
"""

BASES = {
    "outside": (
        "Agreement with outside values",
        "Each reference is a closed form, a published value or another program's result.\n"
        "Nothing was fitted to them.",
    ),
    "calibration": (
        "Calibration",
        "The source paper does not give the thickness of its mesh. The default of 4.4 wire diameters\n"
        "was chosen to fit these tests. So they show how well one number can fit them, and do not\n"
        "verify the model.",
    ),
    "ourselves": (
        "Agreement with ourselves",
        "Each reference is another part of jakago, the same case with one thing changed, or the\n"
        "formula that the code was written from. These rows find mistakes in the code, but cannot find\n"
        "one in the theory.",
    ),
}

PICTURES = {
    "Ground": ["slope.png"],
    "Beams and bolts": ["sheet-pile.png"],
    "Dynamics": ["bank.png"],
    "Plate tests on chain-link panels": ["panel.png"],
    "The surrogate": ["cell-1.svg"],
    "Strength of welded and double-twist mesh": ["cell-2.svg", "cell-3.svg", "basket.png"],
}


def number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1e4 else f"{value:.4g}"


def percent(share: float) -> str:
    return f"{100 * share:.2g}%" if share < 0.995 else f"{100 * share:.0f}%"


def table_row(what: str, found: str, reference: str, share: str, changed: str) -> str:
    allowed = "" if share == "None" else percent(float(share))
    if reference == "limit":
        return f"| {what} | | | {percent(float(found))} | {allowed} | {changed} |"
    values = f"{number(float(found))} | {number(float(reference))}"
    difference = 100 * (float(found) / float(reference) - 1)
    return f"| {what} | {values} | {difference:+.2f}% | {allowed} | {changed} |"


def main(files: list[str]) -> None:
    tables: dict[str, dict[str, list[str]]] = {basis: defaultdict(list) for basis in BASES}
    for file in files:
        for recorded in ET.parse(file).iter("property"):
            basis, section, *fields = recorded.attrib["value"].split("|")
            tables[basis][section].append(table_row(*fields))
    print(INTRODUCTION, end="")
    pictures = dict(PICTURES)
    for basis, (heading, meaning) in BASES.items():
        print(f"\n## {heading}\n\n{meaning}")
        for section, rows in sorted(tables[basis].items()):
            print(f"\n### {section}\n\n| case | jakago | reference | difference | allowed | changed |")
            print("| --- | ---: | ---: | ---: | ---: | --- |", *rows, sep="\n")
            for picture in pictures.pop(section, []):
                print(f"\n![{section}](pictures/{picture})")


if __name__ == "__main__":
    main(sys.argv[1:])
