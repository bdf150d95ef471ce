import math

import numpy as np
import pytest
from calculix import card, solve
from program import Run

SHEAR, BULK = 2.8e9, 3.9e9
POISSON = (3 * BULK - 2 * SHEAR) / (6 * BULK + 2 * SHEAR)
HOLE = f"""
    model = {{kind="tunnel", radius=1, extent=60, divisions=[32, 100], material="rock", vertical_stress=30e6}}
    materials.rock = {{law="elastic", young={2 * SHEAR * (1 + POISSON)}, poisson={POISSON}}}
    probes = [{{name="crown", group="crown", quantity="displacement.y"}},
              {{name="side", group="springline", quantity="displacement.x"}}]
    solver.large_deformation = false
"""


def polar(mesh):
    """Each element's radius, angle, and hoop stress."""
    x, y, _ = mesh.points[mesh.cells_dict["quad"]].mean(axis=1).T
    xx, yy, _, xy, *_ = mesh.cell_data["stress"][0].T
    angle = np.arctan2(y, x)
    return np.hypot(x, y), angle, xx * np.sin(angle) ** 2 + yy * np.cos(angle) ** 2 - xy * np.sin(2 * angle)


def test_elastic_hole_follows_kirsch(verify):
    run = Run(HOLE, "model.stress_ratio=0.5")
    mean, half_difference = 22.5e6, 7.5e6
    for probe, sign in (("crown", 1), ("side", -1)):
        closure = (mean + sign * half_difference * (3 - 4 * POISSON)) / (2 * SHEAR)
        verify(
            "Ground",
            f"Kirsch's hole, closure at the {probe}, m",
            -run[probe],
            closure,
            0.005,
            changed="small deformation",
        )
    radius, angle, hoop = polar(run.mesh())
    exact = mean * (1 + radius**-2) + half_difference * (1 + 3 * radius**-4) * np.cos(2 * angle)
    for place, element in (("side", 0), ("crown", 31 * 100)):
        verify(
            "Ground",
            f"Kirsch's hole, hoop stress at the {place}, Pa",
            -hoop[element],
            exact[element],
            0.005,
            changed="small deformation",
        )


@pytest.mark.parametrize("dilation", [0, 30])
def test_plastic_hole_follows_salencon(dilation, verify):
    rock = (
        f"materials.rock.{key}"
        for key in ("law=mohr-coulomb", "cohesion=3.45e6", "friction=30", f"dilation={dilation}")
    )
    run = Run(HOLE, "model.divisions=[16, 100]", *rock)
    kp, flow = 3, math.tan(math.radians(45 + dilation / 2)) ** 2
    offset = 2 * 3.45e6 * math.sqrt(kp) / (kp - 1)
    reach = (2 / (kp + 1) * (30e6 + offset) / offset) ** (1 / (kp - 1))
    closure = (
        offset
        / (2 * SHEAR)
        * (
            (2 * POISSON - 1) * (30e6 + offset) / offset
            + (1 - POISSON) * (kp**2 - 1) / (kp + flow) * reach ** (kp + flow)
            + (1 - POISSON) * (kp * flow + 1) / (kp + flow)
            - POISSON
        )
    )
    verify(
        "Ground",
        f"Salençon's hole, dilation {dilation}°, closure, m",
        -run["side"],
        closure,
        0.03,
        changed="small deformation",
    )
    mesh = run.mesh()
    radius, _, _ = polar(mesh)
    yielded = mesh.cell_data["plastic_strain"][0][:100] > 1e-6
    edge = (radius[:100][yielded].max() + radius[:100][~yielded].min()) / 2
    verify(
        "Ground",
        f"Salençon's hole, dilation {dilation}°, plastic radius, m",
        edge,
        reach,
        0.03,
        changed="small deformation",
    )


def closure_in_calculix(mesh, vertical, level):
    """Excavation as a pull on the wall that cancels the stress that was there."""
    points, quads = mesh.points, mesh.cells_dict["quad"]
    wall = np.flatnonzero(np.isclose(np.linalg.norm(points, axis=1), 5))
    chords = np.diff(points[wall], axis=0)
    forces = np.zeros((len(wall), 2))
    for ends in (slice(1, None), slice(-1)):
        forces[ends] += np.column_stack([-level * chords[:, 1], vertical * chords[:, 0]]) / 2
    deck = card("NODE", [(n + 1, *at) for n, at in enumerate(points)])
    deck += card("ELEMENT,TYPE=CPE4R,ELSET=ROCK", [(n + 1, *(quad + 1)) for n, quad in enumerate(quads)])
    deck += (
        card("NSET,NSET=WALL", [wall + 1]) + card("MATERIAL,NAME=ROCK") + card("ELASTIC", [(9806.65e4, 0.3)])
    )
    deck += card("SOLID SECTION,ELSET=ROCK,MATERIAL=ROCK", [[1]])
    deck += card(
        "BOUNDARY", [(n + 1, a + 1, a + 1) for a in (0, 1) for n in np.flatnonzero(points[:, a] == 0)]
    )
    deck += card("STEP") + card("STATIC")
    deck += card(
        "CLOAD", [(n + 1, a + 1, force[a]) for n, force in zip(wall, forces, strict=True) for a in (0, 1)]
    )
    _, moved = solve(deck + card("NODE PRINT,NSET=WALL", [["U"]]) + card("END STEP"))[0]
    return {"springline": moved[0, 1], "crown": moved[-1, 2]}


@pytest.mark.parametrize(("suffix", "ratio"), [("", 1), ("-half-ratio", 0.5)])
def test_papers_tunnel_closes_as_in_calculix_and_less_with_the_bolt(suffix, ratio, verify):
    bare, bolted = Run(f"tunnel-bare{suffix}"), Run(f"tunnel{suffix}")
    for place, moved in closure_in_calculix(bare.mesh(), 980665, ratio * 980665).items():
        what = f"the paper's tunnel, stress ratio {ratio}, {place} against CalculiX CPE4R, m"
        verify("Ground", what, -bare[place], -moved, 0.02, changed="small deformation")
    assert 0.7 < bolted["shoulder"] / bare["shoulder"] < 0.99
