"""The archive that scripts/bundle makes, away from the checkout."""

import json
import os
import re
import shutil
import struct
import subprocess
from pathlib import Path

import pytest
from program import PROGRAM, SCENES, Run, output_of, summary
from ptx import ON_PTX, cached, needs_cuda, nvcc, on_ptx
from served import Page, Server

ROOT = SCENES.parent
ARCHIVE = ROOT / "build/jakago-bundle.tar.gz"


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    output_of(ROOT / "scripts/bundle")
    folder = tmp_path_factory.mktemp("with a space")
    output_of("tar", "-xf", ARCHIVE, "-C", folder)
    (only,) = folder.iterdir()
    return only


@pytest.fixture
def own_copy(unpacked):
    """Its files are links to the others', so replace them rather than write to them."""
    return Path(shutil.copytree(unpacked, "root/jakago", copy_function=os.link)).resolve()


def test_bundle_is_small_and_has_every_library_with_its_licence(unpacked):
    assert ARCHIVE.stat().st_size < 40 << 20
    loaded = dict(re.findall(r"(\S+) => (.+) \(", output_of("ldd", unpacked / "libexec/jakago")))
    outside = {name for name, path in loaded.items() if not path.startswith(str(unpacked))}
    assert outside <= {path.name for path in (unpacked / "lib/system").iterdir()}
    assert not any("mpi." in name for name in loaded)
    notices = [path.name for path in (unpacked / "licences").iterdir()]
    for library in (
        "openblas",
        "mumps",
        "metis",
        "clp",
        "isal",
        "xxhash",
        "fmt",
        "libc6",
        "eigen",
        "json",
        "cli11",
        "httplib",
    ):
        assert any(library in name for name in notices), library


def test_bundle_solves_the_wall_on_the_tuned_path_through_a_link(unpacked):
    Path("jakago").symlink_to(unpacked / "bin/jakago")
    assert output_of("./jakago", "--version") == output_of(PROGRAM, "--version")
    output_of("./jakago", "run", unpacked / "scenes/wall.toml", "--backend=cpu", "-o", "out", env={})
    assert summary("out")["state_hash"] == Run("wall", options=["--backend=cpu"]).summary["state_hash"]


def test_bundle_serves_the_page(unpacked, browser):
    with Server(unpacked / "scenes/soft-clay.toml", program=unpacked / "bin/jakago") as server:
        assert Page(browser, server).all(".check")


def test_bundle_runs_in_an_empty_root(own_copy):
    """The scene is in Shift-JIS and is solved by Newton's method, which need iconv's modules and most libraries."""
    scene = re.sub(r"(?m)^title = .*", 'title = "蛇籠"', (SCENES / "tunnel.toml").read_text())
    Path("root/scene.toml").write_bytes(scene.encode("cp932"))
    enter = ["unshare", *([] if os.geteuid() == 0 else ["--map-root-user"]), "--root=root"]
    output_of(
        *enter,
        "/jakago/bin/jakago",
        "run",
        "/scene.toml",
        "--encoding=cp932",
        "--set=solver.method=newton",
        "-o",
        "/out",
    )
    assert (summary("root/out")["status"], summary("root/out")["title"]) == ("converged", "蛇籠")
    done = subprocess.run(
        [*enter, "/jakago/bin/jakago-prove-gpu"], capture_output=True, text=True, check=False
    )
    assert done.returncode == 1
    assert re.search("No GPU is proved: (there is no NVIDIA driver|.* without a CUDA toolkit)", done.stdout)


@needs_cuda
def test_bundle_has_machine_code_for_each_major_architecture(unpacked):
    """Each piece of machine code is an ELF file for CUDA, with its architecture in one byte of its flags."""
    library = (unpacked / "gpu/libjakago_cuda.so").read_bytes()
    found = set()
    for header in re.finditer(b"\x7fELF", library):
        abi, machine, flags = struct.unpack_from("<8xB9xH28xI", library, header.start())
        if machine == 190:
            found.add(flags >> 8 & 0xFF if abi > 7 else flags & 0xFF)
    if cached("CMAKE_CUDA_ARCHITECTURES") != "OFF":
        pytest.skip("this build was given its architectures")
    known = {int(number) for number in re.findall(r"sm_(\d+)", output_of(nvcc(), "--list-gpu-code"))}
    assert {number // 10 for number in found} == {number // 10 for number in known if number >= 75}
    assert (unpacked / "licences/cuda").stat().st_size > 0


@needs_cuda
def test_proof_passes_on_the_ptx_machine(own_copy):
    (own_copy / "gpu/libjakago_cuda.so").unlink()
    shutil.copy(ON_PTX.parent / "tests/ptx/libjakago_cuda_on_ptx.so", own_copy / "gpu/libjakago_cuda.so")
    done = on_ptx("--small", program=own_copy / "bin/jakago-prove-gpu", pool="on")
    assert done.returncode == 0, done.stdout + done.stderr
    proof = json.loads(Path("results/gpu-proof/proof.json").read_text())
    made = [check for check in proof["checks"] if not check["name"].endswith("check")]
    assert proof["passes"] and [check["result"] for check in made] == ["passed"] * 10
    assert made[0]["figures"]["copy_rate"] > 0
    assert all(f"| {check['name']} " in done.stdout for check in proof["checks"])


def rebuild(bundle, compiler, *targets):
    rules = bundle / "gpu/build.ninja"
    text = rules.read_text().replace("= native", "= sm_90").replace("nvcc = nvcc", f"nvcc = {compiler}")
    rules.unlink()
    rules.write_text(text)
    output_of("ninja", "-C", bundle / "gpu", *targets)


@needs_cuda
def test_one_unit_of_kernels_is_rebuilt_from_the_bundle_alone(own_copy):
    rebuild(own_copy, nvcc(), "links_float.o")
    assert b"run_packets" in (own_copy / "gpu/links_float.o").read_bytes()


@pytest.mark.slow
@needs_cuda
def test_kernels_are_rebuilt_by_the_oldest_toolkit(own_copy):
    rebuild(own_copy, ROOT / "build/cuda-12.0/bin/nvcc")
    assert "cuda back end: CUDA 12.0, for sm_90" in output_of(own_copy / "bin/jakago", "--version")
