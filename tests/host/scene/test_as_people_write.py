"""Scenes as people save and type them."""

import os
import resource
from pathlib import Path

import pytest
from program import SCENES, jakago, refusal, summary

pytestmark = pytest.mark.quick

BLOCK = (SCENES / "block.toml").read_text().replace("[4, 4, 8]", "[1, 1, 2]").replace("increments = 20", "")


def state_of(data, *options):
    path = Path("現場 1/擁壁 a.toml")
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(data)
    done = jakago("run", path, "-q", "-o", "結果 1", *options)
    assert (done.returncode, done.stderr) == (0, "")
    return summary("結果 1")["state_hash"]


@pytest.mark.parametrize(
    ("encoding", "remark"),
    [
        ("utf-16", "蛇籠"),
        ("utf-16-be", "é"),
        ("shift-jis", "ソ表能 擁壁の例"),
        ("cp1252", "30° – béton “x”"),
    ],
)
def test_other_encoding_is_refused_until_it_is_named(encoding, remark):
    data = f'title = "{remark}"\n{BLOCK.replace("title", "# title")}'.replace("\n", "\r\n").encode(encoding)
    assert state_of(BLOCK.encode("utf-8-sig")) == state_of(data, "--encoding", encoding)
    assert summary("結果 1")["title"] == remark
    Path("scene.toml").write_bytes(data)
    done = jakago("check", "scene.toml")
    assert (done.returncode, done.stderr[:13], "--encoding" in done.stderr) == (2, "scene.toml:1:", True)


@pytest.mark.parametrize(
    ("command", "scene", "text", "change"),
    [
        ("size", "wall", 'title = "国内附属書"\nbase = "jra"', "checks.code={path}"),
        (
            "cell",
            "block",
            "三軸試験 の結果\nstrain (%),deviator (kPa)\n1,150\n2,200\n4,230",
            "materials.soil.triaxial=[{{confinement=1e5, path='{path}'}}]",
        ),
        (
            "check",
            "sliding-block",
            "** 底面\n" + (SCENES / "sliding-block.inp").read_text(),
            "model.path={path}",
        ),
    ],
    ids=["annex", "soil test", "mesh"],
)
def test_encoding_reaches_the_files_that_a_scene_names(command, scene, text, change):
    path = Path("named.toml").resolve()
    path.write_bytes(text.encode("cp932"))
    arguments = [command, SCENES / f"{scene}.toml", "--set", change.format(path=path)]
    done = jakago(*arguments)
    assert (done.returncode, f"{path}:1:" in done.stderr, "--encoding" in done.stderr) == (2, True, True)
    assert jakago(*arguments, "--encoding", "Shift_JIS").returncode == 0


@pytest.mark.parametrize(
    ("plain", "typed"),
    [
        ("poisson = 0.3", "poisson　＝　０．３"),
        ('"30 deg"', '"３０°"'),
        ('"30 deg"', "“30 deg”"),
        ('"50 MPa"', '"50 N/mm2"'),
        ('"10 kPa"', '"10 kN/㎡"'),
        ('"mohr-coulomb"', '"Mohr-Coulomb"'),
        ('["x"]', '["X"]'),
    ],
)
def test_any_spelling_gives_the_same_result(plain, typed):
    assert state_of(BLOCK.replace(plain, typed).encode()) == state_of(BLOCK.encode())


def test_scene_may_keep_the_fences_that_it_was_pasted_with():
    assert state_of(f"```toml\n{BLOCK}```\n".encode()) == state_of(BLOCK.encode())


def test_full_width_letters_within_text_stay_as_typed():
    state_of(BLOCK.replace("Confined block", "第１号 ＃“a”").encode())
    assert summary("結果 1")["title"].startswith("第１号 ＃“a”")


@pytest.mark.parametrize(
    ("change", "advice"),
    [
        ("cohesion=10", "kPa"),
        ("young=50", "MPa"),
        ("density=1.8", "t/m3"),
        ("unit_weight=18", "kN/m3"),
        ("friction=0.52", "rad"),
    ],
)
def test_slip_of_units_gets_a_warning(change, advice):
    done = jakago("check", SCENES / "block.toml", "--set", f"materials.soil.{change}")
    assert done.returncode == 0
    assert any(change.split("=")[0] in line and advice in line for line in done.stderr.splitlines())


def test_all_errors_are_listed_at_once():
    message = refusal(
        "wall",
        "model.length=1,500 mm",
        "materials.sand.frction=3",
        "materials.stone.young=5 m",
        "checks.sliding=-1",
    )
    assert all(cause in message for cause in ("comma", "frction", "is a length", "checks.sliding"))


@pytest.mark.parametrize(
    "text",
    ["a = " + "[" * 10**5, "a = " + "{a=" * 10**5, "a." * 10**5 + "a = 1", "[" + "a." * 10**5 + "a]"],
    ids=len,
)
def test_nesting_beyond_the_limit_is_refused(text):
    assert "nested more than 32" in refusal(text + "\nb = 1")


@pytest.mark.parametrize(("name", "size"), [("huge.toml", 17 << 20), ("huge.msh", 5 << 30)])
def test_file_beyond_the_limit_is_refused_unread(name, size):
    Path(name).touch()
    os.truncate(name, size)
    Path("scene.toml").write_text('model = {kind="file", path="huge.msh"}')
    done = jakago(
        "check",
        name if name.endswith("toml") else "scene.toml",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (2, 2)),
    )
    assert (done.returncode, "larger than the limit" in done.stderr) == (2, True)
