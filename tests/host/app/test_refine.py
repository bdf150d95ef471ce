"""--refine, on every kind of model."""

import math
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest
from meshes import gmsh, polyline
from program import PROGRAM, SCENES, Run, jakago, rows, summary, with_changes

REFINE = ["--refine"]
BLOCK = SCENES / "block.toml"
SMALL_BLOCK = ["model.divisions=[2, 2, 4]"]


def at_path(found, path):
    for word in path.split("."):
        found = found[int(word)] if isinstance(found, list) else found[word]
    return found


@pytest.mark.parametrize(
    ("scene", "changes", "headline", "growth"),
    [
        pytest.param("block", SMALL_BLOCK, "probes.axial", 8, marks=pytest.mark.quick),
        (
            "block",
            [*SMALL_BLOCK, "solver.method=newton", "supports.0={group='xmin', fix=['x', 'y']}"],
            "probes.axial",
            8,
        ),
        ("tunnel-bare", ["model.divisions=[8, 10]"], None, 4),
        ("slope", ["model.element_size=2", "materials.soil.cohesion=25e3"], "safety_factor", 3),
        ("panel", ["model.element_size=0.125", "stages.0.increments=1"], "mesh.utilisation", 3),
        (
            "basket",
            ["model.element_size=0.25", "model.strain=0.01", "model.increments=1"],
            "basket.peak_stress",
            2,
        ),
        ("frame-dam", ["model.bays=1", "model.storeys=1"], "frame_dam.shear_resistance", 1.2),
        ("stiffened-plate", ["model.element_size=0.2"], "plate.strength_ratio", 1.5),
    ],
)
def test_each_headline_result_stands_beside_that_of_the_refined_run(scene, changes, headline, growth):
    run = Run(scene, *changes, options=REFINE)
    finer = summary(run.folder / "refined")
    assert finer["elements"] == run.summary["refined_run"]["elements"] >= growth * run.summary["elements"]
    assert run.summary["refinement"]
    assert headline in (None, *run.summary["refinement"])
    for path, both in run.summary["refinement"].items():
        assert both == {"value": at_path(run.summary, path), "refined": at_path(finer, path)}


def test_refined_block_is_the_block_with_twice_the_divisions_and_the_ramp():
    refined = Run("block", *SMALL_BLOCK, options=REFINE)
    by_hand = Run("block", "model.divisions=[4, 4, 8]", "solver.ramp=2")
    assert summary(refined.folder / "refined")["state_hash"] == by_hand.summary["state_hash"]


def test_mesh_from_a_file_is_cut_in_two_each_way_and_keeps_its_groups():
    gmsh(
        """SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Mesh.MeshSizeMin = 1;
        Physical Volume("body") = {1}; Physical Surface("base") = {5}; Physical Surface("top") = {6};"""
    )
    found = Run(
        """
        model = {kind="file", path="mesh.msh"}
        materials.m = {law="elastic", young=1e7, poisson=0}
        parts = [{group="body", material="m"}]
        supports = [{group="base", fix=["x", "y", "z"]}]
        stages = [{loads=[{group="top", pressure=1e3}]}]
        probes = [{name="w", group="top", quantity="displacement.z"}]
        """,
        options=REFINE,
    ).summary
    assert found["refined_run"]["elements"] == 8 * found["elements"]
    assert list(found["refinement"]["probes.w"].values()) == pytest.approx([-1e-4, -1e-4], rel=0.005)


def test_beams_from_a_file_are_cut_and_come_nearer_to_the_closed_form():
    polyline([(i, 0, 0) for i in range(3)])
    found = Run(
        """
        model = {kind="file", path="line.inp", dimension=2}
        materials.m = {law="elastic", young=2e11, poisson=0.3, unit_weight=77e3}
        parts = [{group="line", material="m", element="beam", section={shape="rectangle", width=0.1, height=0.1}}]
        supports = [{group="start", fix=["x", "y", "rz"]}]
        stages = [{gravity=true}]
        probes = [{name="tip", group="end", quantity="displacement.y"}]
        """,
        options=REFINE,
    ).summary
    exact = -77e3 * 0.01 * 2**4 / (8 * 2e11 * 0.1**4 / 12)
    coarse, fine = (value / exact - 1 for value in found["refinement"]["probes.tip"].values())
    assert found["refined_run"]["elements"] == 4
    assert fine == pytest.approx(coarse / 4, rel=0.1)


def test_model_that_stands_only_on_the_coarse_mesh_is_reported_as_collapsed():
    steep = ["model.element_size=3", "stages=[{gravity=true}]", "solver.large_deformation=false"]
    factors = Run("slope", steep[0], options=REFINE).summary["refinement"]["safety_factor"]
    assert factors["value"] > 1.02 * factors["refined"]
    between = (factors["value"] + factors["refined"]) / 2
    angle = math.degrees(math.atan(math.tan(math.radians(20)) / between))
    steep += [
        f"materials.soil.cohesion={12380 / between}",
        *(f"materials.soil.{name}={angle}" for name in ("friction", "dilation")),
    ]
    steep.append("probes=[{name='u', group='bank', quantity='displacement.x'}]")
    Run("slope", *steep)
    found = Run("slope", *steep, status="collapsed", options=REFINE).summary
    assert "refined run" in found["reason"]
    assert found["refinement"]["probes.u"]["refined"] is None


def test_refinement_that_changes_no_element_says_so():
    found = Run("stiffened-plate", "model.element_size=10", options=REFINE).summary
    assert any("no more elements" in warning for warning in found["warnings"])


def run_block(*changes, options=(), **more):
    return jakago("run", BLOCK, "-o", "out", *with_changes([*SMALL_BLOCK, *changes]), *options, **more)


def test_run_that_does_not_converge_is_not_refined():
    done = run_block("solver.max_steps=100", options=REFINE)
    assert (done.returncode, "not refined" in done.stderr) == (4, True)
    assert "refinement" not in summary("out")


def test_refined_run_that_is_interrupted_resumes_and_its_files_go_with_the_next_plain_run():
    longer = "model.divisions=[4, 4, 8]"
    run_block(longer, options=REFINE)
    whole = summary("out")["refinement"]
    command = [PROGRAM, "run", BLOCK, "-q", "-o", "out", "--set", longer, "--checkpoint", "0", *REFINE]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None and not Path("out/refined/checkpoint.bin").exists():
            time.sleep(0.002)
        process.send_signal(signal.SIGINT)
    assert (process.returncode, summary("out")["status"]) == (130, "interrupted")
    assert "Resuming from out/refined" in run_block(longer, options=[*REFINE, "--resume"]).stderr
    assert summary("out")["refinement"] == whole
    run_block()
    assert not Path("out/refined").exists()


def test_refinement_that_cannot_fit_is_refused_before_anything_is_solved():
    def two_gigabytes():
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))

    done = run_block("model.divisions=[100, 100, 100]", options=REFINE, preexec_fn=two_gigabytes)
    assert (done.returncode, "--refine" in done.stderr) == (2, True)
    assert not Path("out").exists()


def test_scan_refines_each_variant():
    jakago(
        "scan",
        BLOCK,
        "-q",
        "-o",
        "out",
        *with_changes(SMALL_BLOCK),
        "--vary",
        "materials.soil.friction=20,30",
        *REFINE,
    )
    for row, friction in zip(rows("out/scan.csv"), (20, 30), strict=True):
        root = math.tan(math.radians(45 + friction / 2))
        assert float(row["refinement.probes.axial.refined"]) == pytest.approx(
            -(1e5 * root**2 + 2e4 * root), rel=0.005
        )
