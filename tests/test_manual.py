"""Every command and example in the manual runs, and what it says of keys is what the program does."""

import json
import os
import re
import shlex
import sys
import tomllib
from pathlib import Path

import pytest
from manual import PAGES, ROOT, examples, with_key_tables
from program import MPIRUN, PROGRAM, SCENES, jakago, output_of, summary

# tests/install runs the page of building, tests/install/test_bundle.py the proof, and these tests are scripts/test.
RUN_ELSEWHERE = ("jakago prove-gpu", "scripts/test")
NAMES = [page.stem for page in PAGES]


@pytest.fixture(autouse=True)
def as_in_the_checkout(in_scratch_folder, monkeypatch):
    Path("scenes").symlink_to(SCENES)
    monkeypatch.setenv("PATH", f"{Path(PROGRAM).parent}:{os.environ['PATH']}")
    monkeypatch.setenv("PYTHONPATH", str(Path(PROGRAM).parent / "python"))


def run_commands(page):
    lines = "".join(examples(page, "sh")).splitlines()
    script = "\n".join(line for line in lines if not line.startswith(RUN_ELSEWHERE))
    output_of(
        "bash", "-ec", script.replace("mpirun", shlex.join(MPIRUN)).replace("scripts/", f"{ROOT}/scripts/")
    )


@pytest.mark.parametrize(
    "page", sorted(set(filter(lambda page: examples(page, "sh"), NAMES)) - {"tutorial", "developing"})
)
def test_commands_run(page):
    run_commands(page)


def test_tutorial_goes_from_a_wall_that_fails_to_one_that_passes_its_simulation():
    Path("site.toml").write_text(*examples("tutorial", "toml"))
    run_commands("tutorial")
    assert not json.loads(Path("results/sheet/checks.json").read_text())["passes"]
    assert json.loads(Path("results/sized/sizing.json").read_text())["widths"] == [2, 1.5, 1]
    assert summary("results/wall")["checks"]["passes"]

    ranges = json.loads(Path("results/ranges/scan.json").read_text())["ranges"]
    report = Path("results/ranges/report.html").read_text()
    for result in ("sway", "bulge"):
        least, greatest = (1e3 * ranges[f"wall.{result}"][end] for end in ("least", "greatest"))
        assert f"the {result} ranges from {least:.1f} to {greatest:.1f} mm" in report
        quoted = re.search(
            rf"the {result} ranges from ([\d.]+) to ([\d.]+) mm", (ROOT / "docs/tutorial.md").read_text()
        )
        assert [least, greatest] == pytest.approx([float(quoted[1]), float(quoted[2])], rel=0.1)


@pytest.mark.parametrize(
    "text", [text for page in NAMES if page != "tutorial" for text in examples(page, "toml")], ids=len
)
def test_piece_of_toml_is_valid_where_it_says_that_it_goes(text):
    """One that names no scene is an annex."""
    sys.path.insert(0, os.environ["PYTHONPATH"])
    import jakago as library

    def dotted(table, path):
        for key, value in table.items():
            yield from dotted(value, f"{path}{key}.") if isinstance(value, dict) else [(path + key, value)]

    if scene := re.match(r"# in (\S+)", text):
        library.load(scene[1], dict(dotted(tomllib.loads(text), "")))
    else:
        Path("annex.toml").write_text(text)
        library.check("scenes/wall.toml", {"checks.code": str(Path("annex.toml").resolve())})


def test_python_example_runs():
    assert "converged" in output_of(
        sys.executable, "-W", "error::UserWarning", "-c", *examples("library", "python")
    )


def test_every_example_is_in_a_language_that_is_run():
    """tests/install builds the C++."""
    languages = {(page.stem, name) for page in PAGES for name in re.findall(r"```(\w+)", page.read_text())}
    assert {pair for pair in languages if pair[1] not in ("sh", "toml")} == {
        ("library", name) for name in ("python", "cmake", "cpp")
    }


def test_tables_of_keys_are_up_to_date_and_leave_none_out():
    schema = json.loads(jakago("schema").stdout)
    for page in PAGES:
        assert page.read_text() == with_key_tables(page.read_text(), schema), "run scripts/manual.py"
    named = set(
        re.findall(r"\w+", " ".join(re.findall("`(.*?)`", "".join(page.read_text() for page in PAGES))))
    )
    for name, keys in schema["definitions"].items():
        if name != "tuning":
            assert {key for key, said in keys.get("properties", {}).items() if "x-manual" in said} <= named, (
                name
            )


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CHANGELOG.md"], ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for file, _, anchor in (link.partition("#") for link in re.findall(r"\]\(([^)]+)\)", page.read_text())):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text())
            assert anchor in {re.sub(r"[^\w\- ]", "", one.lower()).replace(" ", "-") for one in headings}, (
                anchor
            )
