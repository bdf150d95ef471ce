"""Print the verification page, from the rows that the tests recorded in their JUnit files."""

import sys
import xml.etree.ElementTree as ET
from collections import defaultdict

INTRODUCTION = """\
# Verification

`scripts/verify` writes this page from what the tests measure. Each reference is a closed form, a published
value, another program, or the same case with one thing changed. A row with nothing under "allowed" is a
comparison, and not a check. Property tests, patch tests and checks of a trend have no row.
A difference that is larger than what is allowed is a known miss, which [accuracy](accuracy.md) describes.
"""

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


def table_row(what: str, found: str, reference: str, share: str) -> str:
    allowed = "" if share == "None" else percent(float(share))
    if reference == "limit":
        return f"| {what} | | | {percent(float(found))} | {allowed} |"
    difference = 100 * (float(found) / float(reference) - 1)
    return (
        f"| {what} | {number(float(found))} | {number(float(reference))} | {difference:+.2f}% | {allowed} |"
    )


def main(files: list[str]) -> None:
    sections: dict[str, list[str]] = defaultdict(list)
    for file in files:
        for recorded in ET.parse(file).iter("property"):
            section, *fields = recorded.attrib["value"].split("|")
            sections[section].append(table_row(*fields))
    print(INTRODUCTION, end="")
    for section, rows in sorted(sections.items()):
        print(f"\n## {section}\n\n| case | jakago | reference | difference | allowed |")
        print("| --- | ---: | ---: | ---: | ---: |", *rows, sep="\n")
        for picture in PICTURES.get(section, []):
            print(f"\n![{section}](pictures/{picture})")


if __name__ == "__main__":
    main(sys.argv[1:])
