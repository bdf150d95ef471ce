"""Shells on users' meshes."""

import math
from pathlib import Path

import numpy as np
import pytest
from calculix import card
from meshes import gmsh
from program import Run

SHELLS = "Shells"
NEWTON = "solver.method=newton"
NEWTON_NAMED = "Newton's method"
CLAMPED = '["x", "y", "z", "rx", "ry", "rz"]'


def patch(place, columns, rows):
    """Quadrilaterals on place(u, v) over the unit square, with lines U0, U1, V0, V1 and corners C00 to C11."""

    def number(i, j):
        return 1 + i + (columns + 1) * j

    text = card(
        "NODE",
        [(number(i, j), *place(i / columns, j / rows)) for j in range(rows + 1) for i in range(columns + 1)],
    )
    cells = [
        (number(i, j), number(i + 1, j), number(i + 1, j + 1), number(i, j + 1))
        for j in range(rows)
        for i in range(columns)
    ]
    text += card("ELEMENT,TYPE=S4", [(cell[0], *cell) for cell in cells])
    for end in (0, 1):
        across = [(number(end * columns, j), number(end * columns, j + 1)) for j in range(rows)]
        along = [(number(i, end * rows), number(i + 1, end * rows)) for i in range(columns)]
        text += card(f"ELEMENT,TYPE=T3D2,ELSET=U{end}", [(100_000 + line[0], *line) for line in across])
        text += card(f"ELEMENT,TYPE=T3D2,ELSET=V{end}", [(200_000 + line[0], *line) for line in along])
        for side in (0, 1):
            text += card(f"NSET,NSET=C{end}{side}", [[number(end * columns, side * rows)]])
    Path("shell.inp").write_text(text)


def scene(young, poisson, thickness, supports, stage, probes, path="shell.inp"):
    listed = ",".join(
        f'{{name="{name}", group="{group}", quantity="{quantity}"}}'
        for name, (group, quantity) in probes.items()
    )
    held = ",".join(f'{{group="{group}", fix={fix}}}' for group, fix in supports.items())
    return f"""
        model = {{kind="file", path="{path}"}}
        materials.m = {{law="elastic", young={young}, poisson={poisson}, density=1000}}
        parts = [{{group="all", material="m", element="shell", thickness={thickness}}}]
        supports = [{held}]
        stages = [{stage}]
        probes = [{listed}]
    """


def crooked(u, v):
    return (u + 0.6 * u * (1 - u) * math.sin(7 * v), v + 0.6 * v * (1 - v) * math.cos(5 * u), 0)


@pytest.mark.parametrize("method", ["relax", "newton"])
def test_patch_of_crooked_elements_stretches_and_bends_evenly(method):
    patch(crooked, 4, 3)
    supports = {"U0": '["x", "ry"]', "C00": '["y", "z", "rx"]'}
    tight = ("solver.tolerance=1e-8", "solver.precision=double", f"solver.method={method}")
    pulled = Run(
        scene(1e9, 0.3, 0.1, supports, '{loads=[{group="U1", force=[100, 0, 0]}]}', {}), *tight
    ).mesh()
    assert np.allclose(pulled.cell_data_dict["membrane_force"]["quad"], [100, 0, 0, 0, 0, 0], atol=0.01)
    assert np.allclose(pulled.point_data["displacement"], pulled.points * [1e-6, -0.3e-6, 0], atol=1e-10)

    bent = Run(scene(1e9, 0.3, 0.1, supports, '{loads=[{group="U1", moment=[0, 1, 0]}]}', {}), *tight).mesh()
    x, y, _ = bent.points.T
    assert np.allclose(bent.cell_data_dict["bending_moment"]["quad"], 1, rtol=1e-3)
    assert np.allclose(bent.point_data["displacement"][:, 2], -6e-6 * (x**2 - 0.3 * y**2), atol=1e-8)


def test_patch_twists_evenly():
    patch(crooked, 4, 3)
    supports = {"C00": '["x", "y", "z"]', "C10": '["y", "z"]', "C01": '["z"]'}
    edges = [("U1", [0.5, 0, 0]), ("U0", [-0.5, 0, 0]), ("V1", [0, -0.5, 0]), ("V0", [0, 0.5, 0])]
    loads = ",".join(f'{{group="{group}", moment={moment}}}' for group, moment in edges)
    mesh = Run(
        scene(1e9, 0.3, 0.1, supports, f"{{loads=[{loads}]}}", {}), NEWTON, "solver.tolerance=1e-8"
    ).mesh()
    x, y, _ = mesh.points.T
    assert np.allclose(mesh.point_data["displacement"][:, 2], 0.5 * 12 * 1.3 / 1e6 * x * y, atol=1e-8)


@pytest.mark.parametrize("method", ["relax", "newton"])
def test_cantilever_strip(method, verify):
    patch(lambda u, v: (10 * u, v, 0), 16, 1)
    probes = {"u": ("U1", "displacement.x"), "w": ("U1", "displacement.z")}
    stage = f'{{increments={10 if method == "newton" else 1}, loads=[{{group="U1", force=[0, 0, 4]}}]}}'
    run = Run(scene(1.2e6, 0, 0.1, {"U0": CLAMPED}, stage, probes), f"solver.method={method}")
    verify(
        SHELLS,
        f"cantilever strip by {method}, u",
        -run["u"],
        3.286,
        0.01,
        changed=NEWTON_NAMED if method == "newton" else "",
    )
    verify(
        SHELLS,
        f"cantilever strip by {method}, w",
        run["w"],
        6.698,
        0.01,
        changed=NEWTON_NAMED if method == "newton" else "",
    )


def test_strip_rolls_into_a_ring():
    patch(lambda u, v: (10 * u, v, 0), 32, 1)
    stage = f'{{increments=24, loads=[{{group="U1", moment=[0, {2 * math.pi * 10}, 0]}}]}}'
    run = Run(scene(1.2e6, 0, 0.1, {"U0": CLAMPED}, stage, {"u": ("U1", "displacement.x")}), NEWTON)
    assert run["u"] == pytest.approx(-10, rel=0.01)


@pytest.mark.slow
def test_slit_annulus(verify):
    patch(
        lambda u, v: ((6 + 4 * v) * math.cos(2 * math.pi * u), (6 + 4 * v) * math.sin(2 * math.pi * u), 0),
        60,
        6,
    )
    probes = {"inner": ("C10", "displacement.z"), "outer": ("C11", "displacement.z")}
    run = Run(
        scene(
            21e6, 0, 0.03, {"U0": CLAMPED}, '{increments=25, loads=[{group="U1", force=[0, 0, 3.2]}]}', probes
        ),
        NEWTON,
    )
    verify(SHELLS, "slit annulus, inner lift", run["inner"], 13.891, 0.02, changed=NEWTON_NAMED)
    verify(SHELLS, "outer lift", run["outer"], 17.528, 0.02, changed=NEWTON_NAMED)


@pytest.mark.parametrize(("thickness", "peak"), [(12.7, 2226), (6.35, 586)])
def test_hinged_roof(thickness, peak, verify):
    patch(lambda u, v: (2540 * math.sin(0.1 * u), 254 * v, 2540 * math.cos(0.1 * u)), 16, 16)
    supports = {"U0": '["x", "ry", "rz"]', "V0": '["y", "rx", "rz"]', "U1": '["x", "y", "z"]'}
    stage = '{increments=28, loads=[{group="C00", displacement={z=-14}}]}'
    run = Run(scene(3102.75, 0.3, thickness, supports, stage, {"force": ("C00", "reaction.z")}), NEWTON)
    verify(
        SHELLS,
        f"hinged roof {thickness} thick, peak load",
        -4 * run.history("force").min(),
        peak,
        0.01,
        changed=NEWTON_NAMED,
    )


def test_plate_of_gmsh_triangles_sags_as_navier_says(verify):
    gmsh(
        'SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 1, 1}; Mesh.MeshSizeMax = 0.12;'
        'Physical Surface("plate") = {1}; Physical Curve("rim") = {1:4};'
    )
    text = scene(
        1e9, 0.3, 0.005, {"rim": '["x", "y", "z"]'}, '{loads=[{group="plate", pressure=0.1}]}', {}, "mesh.msh"
    )
    sag = -Run(text, NEWTON).mesh().point_data["displacement"][:, 2].min()
    verify(
        SHELLS,
        "square plate on Gmsh's triangles, sag D / p",
        sag * 1e9 * 0.005**3 / 12 / 0.91 / 0.1,
        0.004062,
        0.02,
        changed=NEWTON_NAMED,
    )


def test_strip_swings_with_its_period_and_keeps_its_energy(verify):
    patch(lambda u, v: (u, 0.1 * v, 0), 12, 1)
    period = 2 * math.pi / 1.8751**2 / math.sqrt(1e9 * 0.02**2 / 12 / 1000)
    stage = f'{{analysis="dynamic", duration={period}, gravity=true, seismic={{z=0.9}}}}'
    run = Run(scene(1e9, 0, 0.02, {"U0": CLAMPED}, stage, {"w": ("U1", "displacement.z")}))
    tip, time = run.history("w"), run.history("time")
    low = time[tip < tip.min() / 2]
    verify(SHELLS, "period of a strip, s", low[0] + low[-1], period, 0.02)
    assert abs(run.summary["energy"]["dissipated"]) < 0.01 * 0.02 * 0.1 * 981 * -tip.min()


def test_strip_yields_at_its_plastic_moment(verify):
    patch(lambda u, v: (0.4 * u, 0.1 * v, 0), 4, 1)
    stage = '{increments=10, loads=[{group="U1", displacement={ry=20}}]}'
    text = scene(
        2e11,
        0,
        0.02,
        {"U0": '["x", "ry"]', "C00": '["y", "z", "rx"]'},
        stage,
        {"moment": ("U1", "reaction.ry")},
    )
    run = Run(text, NEWTON, "materials.m.law=von-mises", "materials.m.yield_stress=2e8")
    verify(
        SHELLS,
        "plastic moment of a strip, N m",
        run["moment"],
        2e8 * 0.1 * 0.02**2 / 4,
        0.003,
        changed=NEWTON_NAMED,
    )
