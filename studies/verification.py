"""Print what the tests recorded in their JUnit files.

python3 studies/verification.py all FILE...      every case
python3 studies/verification.py BASIS FILE...    a row for each benchmark: outside, calibration or ourselves
"""

import re
import sys
import xml.etree.ElementTree as ET
from dataclasses import dataclass

# A case belongs to the first whose pattern is found in "section: case". Any other goes by its section.
BENCHMARKS = {
    "outside": {
        "Mohr-Coulomb strength": "Triaxial strength; closed form",
        "Prandtl": "Prandtl's footing, on Gmsh's meshes",
        "Coulomb's thrust": "Coulomb's thrust, simulated",
        "Ground: (Dawson|Griffiths|ACADS)": "Strength reduction; Dawson, Griffiths and Lane, ACADS",
        "Kirsch": "Kirsch's elastic hole",
        "Salençon": "Salençon's plastic hole",
        "paper's tunnel": "Nohara's tunnel; CalculiX",
        "^Hardening soil": "Hardening soil's moduli, K0 and settlement; closed form",
        "Seepage.*(sheet pile|cut-off)": "Flow round a sheet pile; closed form",
        "^Consolidation": "Consolidation; Terzaghi, De Leeuw, Prandtl",
        "^Seepage": "Flow through dams and walls; Dupuit, Polubarinova-Kochina",
        "^Classical wall checks: (Rankine|bearing|Nc|Nq)": "Rankine's thrust, and bearing factors",
        "^Classical wall checks": "A gabion wall; GawacWin",
        "Tedds": "Eurocode 7; a Tedds calculation sheet",
        "Japanese wall": "A Japanese design example",
        "FHWA": "Reinforced soil; FHWA's examples E4 and E7",
        "^Slip surfaces": "Seams, cracks, drawdown, reinforcement; Slide2, Leshchinsky and Han, closed forms",
        "Taylor|Fellenius|Surface loads": "Circles in clay; Taylor, Fellenius",
        "^Slip circles": "Bishop and Spencer; Fredlund and Krahn, ACADS, Arai and Tagyo, Loukidis",
        "^Walls": "Strength reduction of a sliding wall; rigid block",
        "^A wall's mesh": "The belly of slack mesh; closed form",
        "^Small probabilities": "A probability of 2e-5; quadrature",
        "uniform pressure across": "Contact patch test",
        "Hertz": "Hertz's contact",
        "shaken by|Rayleigh's damping|Newmark|its simulated": "Shaken blocks and walls; Newmark, pySLAMMER",
        "^Contact": "Sliding, tipping and impact of blocks; closed form",
        "collapse of grains": "Collapse of grains; measured by Bui and others",
        "free field": "Free field; closed form",
        "^Dynamics|boulder": "Periods, waves, impact and mass; closed form",
        "elastica": "The elastica",
        "plastic collapse of a cantilever": "Plastic collapse of beams; closed form",
        "pull-out": "Pull-out of bolts and geogrids; closed form",
        "sheet pile's moment": "A sheet pile's moment; its two bounds",
        "^Arc-length": "Lee's frame and Williams's toggle",
        "^Shells": "Shells; Sze and others, and closed forms",
        "^Stiffened plates": "Plate buckling and strength; closed form, CalculiX",
        "^Frame dams": "Frame mechanisms, and Rankine's fill",
        "^Membranes": "Hencky's square membrane",
        "^Stone in a membrane": "Stone in a membrane; Henkel and Gilbert, Matsuoka and Liu",
        "quarter wire": "A chain-link wire; CalculiX's solids",
        "^The wire": "Straight and curved rods; closed form",
        "^Unit cells": "Unit cells; Abe's equation, and a honeycomb",
        "^Strength of welded": "Double-twist strength; ASTM A975's minima",
        "^Exported": "Exported models; CalculiX",
    },
    "calibration": {
        "Karlsruhe": "Karlsruhe sand; Wichtmann and Triantafyllidis",
        "recovered": "Rebound of chain-link panels; Abe and others",
        "^Plate tests": "Deflection of those panels",
        "^Unit cells": "Their bending stiffness",
    },
    "ourselves": {
        "^A wall's mesh": "A wall's default grid; the full or a finer one",
        "^Dynamics|^Large motion": "Energy, overlap and the free field",
        "^Frame dams": "Frame dams; limit analysis",
        "Ingold": "Compaction; Ingold's profile",
        "^Stone in a membrane": "A basket; half the element size",
        "^Plate tests|^Unit cells|^Strength of welded": "Wire mesh; a net of every leg, or finer elements",
        "^Stiffened plates|^Relaxation against": "Relaxation; Newton and arc-length",
        "^The surrogate": "The surrogate; the rod analysis, on unseen paths",
        "^Walls": "MPI and sections; one whole wall",
    },
}


@dataclass(frozen=True)
class Case:
    basis: str
    section: str
    what: str
    found: str
    reference: str
    allowed: str
    changed: str

    @property
    def difference(self) -> float:
        return (
            float(self.found) if self.reference == "limit" else float(self.found) / float(self.reference) - 1
        )

    @property
    def is_checked(self) -> bool:
        return self.allowed != "None"

    @property
    def benchmark(self) -> str:
        names = BENCHMARKS[self.basis].items()
        return next(
            (name for mark, name in names if re.search(mark, f"{self.section}: {self.what}")), self.section
        )


def percent(fraction: float) -> str:
    size = 100 * abs(fraction)
    return "<0.01%" if size < 0.01 else f"{size:.0f}%" if size > 9.5 else f"{size:.2g}%"


def print_all(cases: list[Case]) -> None:
    print(
        "| basis | section | case | jakago | reference | difference | allowed | changed from the defaults |"
    )
    print("| --- " * 8 + "|")
    for case in sorted(cases, key=lambda case: (case.basis, case.section)):
        values = (
            " | " if case.reference == "limit" else f"{float(case.found):.4g} | {float(case.reference):.4g}"
        )
        allowed = percent(float(case.allowed)) if case.is_checked else ""
        cells = (
            case.basis,
            case.section,
            case.what,
            values,
            f"{case.difference:+.2%}",
            allowed,
            case.changed,
        )
        print(f"| {' | '.join(cells)} |")


def print_benchmarks(cases: list[Case], basis: str) -> None:
    """Cases that are only set beside their reference count if the benchmark has no others."""
    print("| benchmark; reference | cases | worst difference | allowed there |\n| --- | ---: | ---: | ---: |")
    for name in dict.fromkeys([*BENCHMARKS[basis].values(), *(case.benchmark for case in cases)]):
        if own := [case for case in cases if case.benchmark == name]:
            counted = [case for case in own if case.is_checked] or own
            worst = max(counted, key=lambda case: abs(case.difference))
            allowed = percent(float(worst.allowed)) if worst.is_checked else "not checked"
            missed = (
                ", **missed**" if worst.is_checked and abs(worst.difference) > float(worst.allowed) else ""
            )
            print(f"| {name} | {len(counted)} | {percent(worst.difference)} | {allowed}{missed} |")


def main(basis: str, *files: str) -> None:
    cases = [
        Case(*row.attrib["value"].split("|")) for file in files for row in ET.parse(file).iter("property")
    ]
    if basis == "all":
        print_all(cases)
    else:
        print_benchmarks([case for case in cases if case.basis == basis], basis)


if __name__ == "__main__":
    main(*sys.argv[1:])
