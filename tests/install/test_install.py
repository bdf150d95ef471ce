"""Installed, and used away from the checkout."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from manual import ROOT, examples
from program import PROGRAM, SCENES, Run, output_of, summary
from served import Page, Server

BUILD = Path(PROGRAM).parent
PROJECT = """
cmake_minimum_required(VERSION 3.25)
project(user CXX)
add_executable(app app.cpp)
{}
add_executable(typed typed.cpp)
target_link_libraries(typed jakago::jakago)
"""
TYPED = """
#include <cstdio>
#include <jakago/jakago.hpp>
int main() {
    const jakago::RunResult block = jakago::run("scenes/block.toml");
    std::printf("%f %f %zu ", block.probes.at("axial"), block.summary.numbers.at("stages.1.probes.axial"),
                block.cells.connectivity.size() / 8);
    const jakago::Sizing sized = jakago::size("scenes/wall.toml");
    jakago::RunOptions options;
    options.text = sized.scene;
    const jakago::Checks checks = jakago::check("sized.toml", options);
    std::printf("%zu %d", sized.widths.size(), checks.passes && checks.usage == sized.usage && !checks.list.empty());
    try { jakago::run("absent.toml"); } catch (const jakago::InputError&) { return 0; }
    return 1;
}
"""


def test_installed_library_builds_the_manuals_example_and_gives_typed_results():
    output_of("cmake", "--install", BUILD, "--prefix", Path("prefix").resolve())
    Path("CMakeLists.txt").write_text(PROJECT.format(*examples("library", "cmake")))
    Path("app.cpp").write_text(*examples("library", "cpp"))
    Path("typed.cpp").write_text(TYPED)
    Path("scenes").symlink_to(SCENES)
    output_of("cmake", "-B", "user", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={Path('prefix').resolve()}")
    output_of("cmake", "--build", "user")

    *_, status, sway = output_of("user/app").split()
    expected = Run("wall", "model.section=true").summary["wall"]["sway"]
    assert (status, float(sway)) == ("converged", pytest.approx(expected, rel=1e-5))
    strength = pytest.approx(-3e5 - 2e4 * 3**0.5, rel=0.005)
    assert list(map(float, output_of("user/typed").split())) == [strength, strength, 4 * 4 * 8, 3, 1]
    assert "cuda" not in output_of("ldd", "prefix/bin/jakago")


@pytest.mark.slow
def test_each_of_the_manuals_ways_to_install_solves_a_wall_and_serves_the_page(browser):
    output_of("git", "clone", ROOT, "checkout")
    output_of(sys.executable, "-m", "venv", "python")
    settings = os.environ | {"PATH": f"{Path('python/bin').resolve()}:{os.environ['PATH']}"}
    output_of("bash", "-ec", examples("developing", "sh")[0], cwd="checkout", env=settings)
    (package,) = Path("checkout/build").glob("*.deb")
    assert re.search("libmumps-seq.*libutf8proc", output_of("dpkg-deb", "--field", package, "Depends"))
    output_of("dpkg-deb", "--extract", package, "debian")
    output_of("tar", "-xf", "checkout/build/jakago-bundle.tar.gz")
    Path("checkout/prefix").rename("prefix")
    subprocess.run(["rm", "-rf", "checkout"], check=True)

    for way in ("prefix", "debian/usr", "python", "jakago"):
        Path("wall.toml").write_text(output_of(f"{way}/bin/jakago", "new", "wall"))
        output_of(f"{way}/bin/jakago", "run", "wall.toml", "--set=model.section=true", "-o", f"out/{way}")
        assert summary(f"out/{way}")["status"] == "converged"
        with Server("wall.toml", program=f"{way}/bin/jakago") as server:
            assert Page(browser, server).all(".check")
    solve = "import jakago; print(jakago.run('wall.toml', {'model.section': True}).to_meshio())"
    assert "hexahedron" in output_of("python/bin/python", "-c", solve)
