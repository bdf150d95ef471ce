"""The plate tests of Abe, Kojima and Fukaya, and what they found."""

from functools import cache

import numpy as np
import pytest
from program import Run

SECTION = "Plate tests on chain-link panels"
SIX_MM = ("materials.mesh.wire_diameter=6 mm", "model.sag=0")
CENTRE = 0.375
WELDED = "materials.mesh={law='welded', preset='76x3'}"


def pushed(force, group="plate"):
    return f"stages=[{{increments=3, loads=[{{group='{group}', force=[0, 0, {-force}]}}]}}]"


@cache
def loaded(*changes):
    return Run("panel", pushed(9800), *changes)


def deflection_at(mesh, x, y):
    nearest = np.linalg.norm(mesh.points[:, :2] - [x, y], axis=1).argmin()
    return mesh.point_data["displacement"][nearest, 2]


def triangles(mesh):
    """Each one's centre, from the middle of the panel, and its Green strains along and across the wires."""
    corners = mesh.cells_dict["triangle"]
    before, after = mesh.points[corners], (mesh.points + mesh.point_data["displacement"])[corners]
    to_plan = np.linalg.inv(before[:, 1:, :2] - before[:, :1, :2])
    lengths = [np.linalg.norm(to_plan @ (x[:, 1:] - x[:, :1]), axis=2) for x in (before, after)]
    return before.mean(axis=1)[:, :2] - CENTRE, ((lengths[1] / lengths[0]) ** 2 - 1) / 2


@cache
def loaded_and_unloaded():
    return [-stage["probes"]["deflection"] for stage in Run("panel").summary["stages"]]


def test_five_millimetre_wire_deflects_as_measured_and_keeps_most_of_it(verify):
    load, unload = loaded_and_unloaded()
    verify(SECTION, "5 mm wire, plate travel at 9,800 N, m", load, 0.1, 0.25, basis="calibration")
    assert load / 2 < unload < load


@pytest.mark.xfail(strict=True, reason="a known miss: the model rebounds by 23%")
def test_five_millimetre_wire_rebounds_as_measured(verify):
    """The paper says "about a tenth", so anything that rounds to that will do."""
    load, unload = loaded_and_unloaded()
    verify(
        SECTION, "5 mm wire, fraction recovered at 579 N", 1 - unload / load, 0.1, 0.5, basis="calibration"
    )


def test_six_millimetre_wire_deflects_as_measured(verify):
    run = Run("panel", pushed(14700), *SIX_MM)
    verify(
        SECTION, "6 mm wire, plate travel at 14,700 N, m", -run["deflection"], 0.1, 0.25, basis="calibration"
    )


@pytest.mark.parametrize("wire", [(), SIX_MM])
def test_no_strength_is_lost_up_to_20_kilonewtons(wire):
    run = Run("panel", pushed(20000), *wire)
    assert run.summary["mesh"]["broken"] == 0
    assert (np.diff(np.diff(-run.history("deflection"), prepend=0)) < 0).all()  # it goes on stiffening


def test_contours_of_deflection_are_nearly_circular():
    mesh = loaded().mesh()
    ring = [deflection_at(mesh, CENTRE + x, CENTRE + y) for x, y in [(0.175, 0), (0, 0.175), (0.125, 0.125)]]
    assert np.ptp(ring) < 0.1 * abs(loaded()["deflection"])


def test_strains_differ_most_beside_the_load_across_the_wires_and_little_toward_the_corners():
    at, strain = triangles(loaded().mesh())
    difference = np.abs(strain[:, 0] - strain[:, 1])
    x, y = np.abs(at[difference.argmax()])
    assert x < y
    assert 0.05 < y < 0.15
    in_wedge = (np.abs(np.abs(at[:, 0]) - np.abs(at[:, 1])) < 0.03) & (np.abs(at[:, 0]) > 0.2)
    assert difference[in_wedge].max() < 0.2 * difference.max()


def test_sliding_side_edges_change_next_to_nothing(verify):
    sliding = loaded("model.side_edges=sliding")["deflection"]
    verify(
        SECTION,
        "travel with sliding side edges against fixed, m",
        -sliding,
        -loaded()["deflection"],
        0.01,
        basis="ourselves",
    )


def edge_pulls(mesh, axis):
    """The mean pull on the edge across an axis: in its middle fifth, in the next, and at its ends."""
    at, _ = triangles(mesh)
    force = mesh.cell_data_dict["membrane_force"]["triangle"]
    fifth = np.digitize(np.abs(at[:, 1 - axis]), [0.075, 0.225])
    return [force[(at[:, axis] > CENTRE - 0.025) & (fifth == n), axis].mean() for n in range(3)]


def test_spread_load_deflects_less_and_pulls_most_at_the_middle_of_the_edges_along_the_wires():
    spread = Run("panel", pushed(9800, "panel"), "model.plate=none", "probes=[]").mesh()
    assert abs(deflection_at(spread, CENTRE, CENTRE)) < abs(loaded()["deflection"])
    # The paper's analysis is for small strain, and holds to 7 cm. Under 5 kN the plate travels 5 cm.
    for mesh in (spread, Run("panel", pushed(5000)).mesh()):
        side, along_wires = edge_pulls(mesh, 0), edge_pulls(mesh, 1)
        assert side[0] > side[1] > side[2]
        assert along_wires[0] > along_wires[1] > along_wires[2]
        assert along_wires[0] > side[0]


def test_slip_at_the_crossings_flattens_the_peak_on_a_side_edge_at_full_load(verify):
    """The paper has a peak there at 10 kN too. Ours has one only if the wires cannot slip."""
    along_wires = edge_pulls(loaded().mesh(), 1)
    assert along_wires[0] > along_wires[1] > along_wires[2]
    what = (
        "pull on a side edge at 9,800 N: its middle fifth against the next, where the paper has a peak, N/m"
    )
    middle, beside, ends = edge_pulls(loaded().mesh(), 0)
    verify(SECTION, what, middle, beside, 0.02, basis="ourselves")
    assert along_wires[0] > middle > 1.05 * ends
    middle, beside, ends = edge_pulls(loaded("materials.mesh.slip_stiffness=1e9").mesh(), 0)
    verify(SECTION, what, middle, beside, basis="ourselves", changed="no slip")
    assert middle > 1.05 * beside > 1.1 * ends


def test_halving_a_coarse_mesh_hardly_changes_the_deflection():
    assert loaded("model.element_size=50 mm")["deflection"] == pytest.approx(loaded()["deflection"], rel=0.03)


@pytest.mark.slow
def test_halving_the_shipped_mesh_hardly_changes_the_deflection(verify):
    fine = loaded("model.element_size=12.5 mm")["deflection"]
    verify(
        SECTION,
        "travel with 25 mm elements against 12.5 mm, m",
        -loaded()["deflection"],
        -fine,
        0.03,
        basis="ourselves",
    )


def test_overloaded_panel_breaks_at_the_plate_and_says_where():
    run = Run("panel", pushed(60000), WELDED, "model.element_size=50 mm", status="collapsed")
    assert run.summary["mesh"]["utilisation"] == 1
    assert np.abs(np.array(run.summary["mesh"]["broken_at"])[:, :2] - CENTRE).max(axis=1).min() < 0.1
    assert any("broke" in warning for warning in run.summary["warnings"])
    assert run.mesh().cell_data_dict["broken"]["triangle"].sum() == run.summary["mesh"]["broken"]


def test_plate_driven_right_through_is_held_by_nothing():
    through = pushed(3000)[:-1] + ", {loads=[{group='plate', displacement={z=-0.3}}]}]"
    run = Run("panel", through, WELDED, "model.element_size=50 mm", "probes.0.quantity=reaction.z")
    assert run["deflection"] == pytest.approx(3000, rel=1e-3)  # the drive now bears all the load on the plate


def test_leaving_the_trained_range_is_reported():
    squeezed = "stages=[{loads=[{group='plate', displacement={x=0.15}}]}]"
    run = Run("panel", squeezed, "model.element_size=75 mm")
    assert run.summary["mesh"]["extrapolated"] > 0
    assert any("extrapolated" in warning for warning in run.summary["warnings"])
