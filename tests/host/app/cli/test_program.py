"""The program as users run it, with its files opened by other people's readers."""

import csv
import os
import re
import resource
import signal
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

import meshio
import numpy as np
import pytest
from program import PROGRAM, SCENES, jakago, summary

BLOCK = SCENES / "block.toml"
SHORT_WALL = [SCENES / "wall.toml", "--set", "model.length=1 m"]


def test_wall_writes_results_that_agree_with_each_other():
    done = jakago("run", *SHORT_WALL)
    assert done.returncode == 0
    assert "residual" in done.stderr
    found = summary("results/wall")
    assert found["status"] == "converged"
    assert f"{1000 * found['wall']['sway']:.3g} mm" in done.stdout
    assert found["steps"] == sum(stage["steps"] for stage in found["stages"])

    with open("results/wall/history.csv") as file:
        rows = list(csv.DictReader(file))
    assert [row["stage"] for row in rows] == [stage["name"] for stage in found["stages"]]
    assert float(rows[-1]["crest_settlement"]) == found["probes"]["crest_settlement"]

    frames = [entry.get("file") for entry in ET.parse("results/wall/results.pvd").iter("DataSet")]
    meshes = [meshio.read(Path("results/wall", frame)) for frame in frames]
    assert len(meshes) == len(rows)
    assert set(meshes[0].cells_dict) == {"hexahedron"}
    assert set(meshes[-1].cells_dict) == {"hexahedron", "triangle", "line"}
    assert len(meshes[-1].points) == found["nodes"]
    assert np.allclose(meshes[-1].point_data["reaction"].sum(axis=0), found["reaction"], atol=1e-3)
    utilisation = meshes[-1].cell_data_dict["utilisation"]["triangle"].max()
    assert utilisation == pytest.approx(found["wall"]["mesh_utilisation"])


def test_large_fields_span_several_compressed_blocks():
    jakago("run", BLOCK, "--set", "model.divisions=[32,32,32]", "--set", "solver.max_steps=50")
    mesh = meshio.read("results/block/results-0001.vtu")
    assert mesh.cells_dict["hexahedron"].shape == (32**3, 8)
    assert mesh.points[-1].tolist() == [1, 1, 2]


@pytest.mark.parametrize(
    ("change", "code", "status"),
    [("model.mesh=none", 3, "collapsed"), ("solver.max_steps=100", 4, "undecided")],
)
def test_exit_code_tells_the_outcome(change, code, status):
    done = jakago("run", *SHORT_WALL, "--set", change, "--quiet", "-o", "out")
    assert (done.returncode, summary("out")["status"]) == (code, status)
    assert status in done.stdout
    assert "residual" not in done.stderr
    assert np.isfinite(meshio.read(max(Path("out").glob("*.vtu"))).point_data["displacement"]).all()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["run", BLOCK, "--set", "model.sise=1"], "sise"),
        (["run", "absent.toml"], "absent.toml"),
        (["run", "."], "folder"),
        (["run", BLOCK, "--threads", "0"], "--threads"),
        (["run", BLOCK, "--backend", "opencl"], "opencl"),
        (["new", "castle"], "wall"),
        ([], "Usage"),
    ],
)
@pytest.mark.quick
def test_bad_input_exits_with_2_and_writes_nothing(arguments, cause):
    done = jakago(*arguments)
    assert done.returncode == 2
    assert cause in done.stderr
    assert not list(Path().iterdir())


def test_cuda_without_a_device_is_an_error_and_auto_falls_back():
    hidden = {**os.environ, "CUDA_VISIBLE_DEVICES": ""}
    done = jakago("run", BLOCK, "--backend", "cuda", env=hidden)
    assert done.returncode == 2
    assert "no CUDA device" in done.stderr
    assert jakago("run", BLOCK, env=hidden).returncode == 0
    assert summary("results/block")["backend"] == "cpu"


@pytest.mark.parametrize(
    "kind",
    [pytest.param(kind, marks=pytest.mark.slow) for kind in ("wall", "frame-dam", "stiffened-plate")]
    + ["panel", "basket", "box", "slope", "tunnel"],
)
def test_new_scene_checks_and_converges(kind):
    Path("new.toml").write_text(jakago("new", kind).stdout)
    checked = jakago("check", "new.toml")
    assert (checked.returncode, checked.stderr) == (0, "")
    assert not Path("results").exists()
    assert jakago("run", "new.toml").returncode == 0
    counted = int(re.search(r"elements +(\d+)", checked.stdout)[1])
    if kind == "wall":  # which is checked without a mesh
        cells = meshio.read(max(Path("results/new").glob("results-*.vtu"))).cells_dict
        assert counted == pytest.approx(len(cells["hexahedron"]) + len(cells["triangle"]), rel=0.2)
    else:
        assert counted == summary("results/new")["elements"]


@pytest.mark.quick
def test_names_stay_text():
    name = '=SUM(1,2) "蛇籠" <b>'
    jakago("run", BLOCK, "--set", f"probes.0.name='{name}'", "--set", f"stages.0.name='{name}'")
    assert name in summary("results/block")["probes"]
    with open("results/block/history.csv") as file:
        heading, first, *_ = csv.reader(file)
    assert heading[-1] == first[0] == "'" + name


@pytest.mark.quick
def test_shorter_run_leaves_no_frames_of_the_last_one():
    jakago("run", BLOCK)
    jakago("run", BLOCK, "--set", "stages=[{}]")
    assert [path.name for path in Path("results/block").glob("*.vtu")] == ["results-0001.vtu"]


@pytest.mark.quick
def test_failed_write_exits_with_1_and_keeps_the_earlier_results():
    jakago("run", BLOCK)
    before = {path: path.read_bytes() for path in Path("results/block").iterdir()}
    done = jakago("run", BLOCK, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
    assert done.returncode == 1
    assert "cannot write" in done.stderr
    assert {path: path.read_bytes() for path in Path("results/block").iterdir()} == before


@pytest.mark.quick
def test_signal_stops_the_run_with_its_results_so_far():
    arguments = [PROGRAM, "run", BLOCK, "--set", "stages.1.increments=100000"]
    with subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if "confine" in line)
        process.send_signal(signal.SIGINT)
        process.stderr.read()
    assert process.returncode == 130
    assert summary("results/block")["status"] == "interrupted"
    assert Path("results/block/checkpoint.bin").exists()


@pytest.mark.slow
@pytest.mark.parametrize("scene", sorted(SCENES.glob("*.toml")), ids=lambda path: path.stem)
def test_every_shipped_scene_runs(scene):
    assert jakago("run" if "[model]" in scene.read_text() else "cell", scene).returncode == 0
