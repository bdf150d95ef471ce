"""What the page does to a scene's text. Python's own reader says what the text then means."""

import copy
import difflib
import json
import shutil
import tomllib
from pathlib import Path

import pytest
from design import BLOCK, Checks
from program import SCENES
from served import Server

DRAWN = [
    path
    for path in sorted(SCENES.glob("*.toml"))
    if tomllib.loads(path.read_text()).get("model", {}).get("kind") in ("wall", "slope")
]
WEIGHTS = {"unit_weight": '"17.7 kN/m3"', "density": '"1770 kg/m3"'}
LAYOUTS = [
    '[a]\nx = 1  # one\nb = { y = "2 m", z = 3 }  # two\nlist = [\n  { w = 1 },  # first\n  { w = 2 },  # last\n]\n',
    '# top\n[a]\nx = 1\n\n[a.b]  # part\ny = "2 m"\nz = 3\n\n[[a.list]]\nw = 1\n\n[[a.list]]\nw = 2  # last',
    'a.x = 1\r\na.b.y = "2 m"  # 蛇籠\r\na.b.z = 3\r\na.list = [{w=1},{w=2}]\r\n\r\n[other]\r\nk = 1\r\n',
    'a = { t = "蛇籠 { , ]", x = 1, b = { y = "2 m", z = 3 }, list = [ { w = 1 }, { w = 2 } ] }  # all\n',
]


@pytest.fixture(scope="module")
def server():
    with Server(SCENES) as started:
        yield started


def changed(data, key, value):
    data = copy.deepcopy(data)
    *path, last = [int(word) if word.isdigit() else word for word in key.split(".")]
    table = data
    for word in path:
        table = table[word] if isinstance(table, list) else table.setdefault(word, {})
    if value is None:
        del table[last]
    elif last == "+":
        table.append(tomllib.loads(f"v = {value}")["v"])
    else:
        table[last] = tomllib.loads(f"v = {value}")["v"]
    return data


def edited(server, text, key, value):
    edit = {"key": key} | ({} if value is None else {"value": value})
    return server.ask("view", text=text, edits=[edit], quick=True)


@pytest.mark.quick
@pytest.mark.parametrize("text", LAYOUTS, ids=["inline", "headed", "dotted", "one line"])
def test_a_change_has_its_place_in_any_layout(server, text):
    for key, value in [
        ("a.x", "5"), ("a.b.y", '"3 ft"'), ("a.list.1.w", "2.5"), ("a.new", '"<b>"'), ("a.b.new", "[1, 2]"),
        ("a.c.d.e", "1"), ("top", "1"), ("more.k", "true"), ("a.list.+", "{ w = 3 }"), ("a.list.0.tail.n", "1"),
        ("a.x", None), ("a.b.y", None), ("a.b.z", None), ("a.b", None), ("a.list.0", None), ("a.list.1", None),
        ("a.list", "[{ w = 7 }]"), ("a.b", "{ q = 1 }"),
    ]:  # fmt: skip
        after = edited(server, text, key, value)["text"]
        assert tomllib.loads(after) == changed(tomllib.loads(text), key, value), (key, after)
        assert ("\n" in after.replace("\r\n", "")) == ("\r" not in text)
        if value is not None and key not in ("a.list", "a.b"):
            assert after.count("#") == text.count("#"), (key, after)


@pytest.mark.parametrize("scene", DRAWN, ids=lambda path: path.stem)
def test_saving_changes_no_byte_and_an_edit_changes_one_value(scene):
    for path in SCENES.glob(f"{scene.stem}.*"):
        shutil.copy(path, ".")
    own = Path(scene.name)
    for original in (scene.read_bytes(), b"\xef\xbb\xbf" + scene.read_bytes().replace(b"\n", b"\r\n")):
        own.write_bytes(original)
        with Server(own) as server:
            disk = server.ask("scene")
            view = server.ask("view", text=disk["text"], quick=True)
            assert view["errors"] == [] and view["sketch"]["surfaces"]
            assert server.ask("scene", text=view["text"], version=disk["version"])["saved"]
            assert own.read_bytes() == original

            data = tomllib.loads(disk["text"])
            weights = ((name, word) for name, one in data["materials"].items() for word in one)
            name, word = next(pair for pair in weights if pair[1] in WEIGHTS)
            key, value = f"materials.{name}.{word}", WEIGHTS[word]
            server.ask(
                "scene", text=edited(server, disk["text"], key, value)["text"], version=disk["version"]
            )
        assert tomllib.loads(own.read_bytes().decode("utf-8-sig")) == changed(data, key, value)
        lines = list(
            difflib.diff_bytes(
                difflib.unified_diff, original.split(b"\n"), own.read_bytes().split(b"\n"), n=0
            )
        )
        old, new = (line[1:] for line in lines[3:])
        before, after = new.split(value.encode())
        assert old.startswith(before) and old.endswith(after) and before.rstrip(b" =").endswith(word.encode())


@pytest.mark.parametrize("scene", DRAWN, ids=lambda path: path.stem)
def test_every_handle_names_a_key_that_has_its_value_and_every_addition_is_written(server, scene):
    text = scene.read_text()
    view = server.ask("view", text=text, quick=True)
    sizes = {"deg": ("deg", 1), "m": ("m", 1), "ft": ("m", 1), "kPa": ("Pa", 1), "psf": ("Pa", 1)}
    for way in (way for handle in view["handles"] for way in handle["ways"]):
        again = edited(server, text, way["key"], json.dumps(f"{way['value']} {sizes[way['unit']][0]}"))
        assert again["errors"] == [], way["key"]
        assert again["sketch"]["baskets"] == view["sketch"]["baskets"], way["key"]
        assert again["sketch"]["surfaces"] == view["sketch"]["surfaces"], way["key"]
    for addition in view["additions"]:
        after = server.ask("view", text=text, edits=addition["edits"], quick=True)
        assert after["text"] != text, addition
        in_the_cut = (scene.stem, addition["name"]) == ("tiers", "tail")
        assert ["has existing soil" in error["words"] for error in after["errors"]] == [True] * in_the_cut


def test_the_bars_are_the_command_lines_checks_with_the_governing_one_first(server):
    view, checks = server.ask("view", text=BLOCK), Checks(BLOCK)
    worst = {}
    for check in checks["list"]:
        worst[check["name"]] = max(worst.get(check["name"], 0), check["usage"])
    assert {bar["id"]: bar["usage"] for bar in view["checks"]} == pytest.approx(worst)
    assert [bar["usage"] for bar in view["checks"]] == sorted(
        (bar["usage"] for bar in view["checks"]), reverse=True
    )
    assert "verdict" in view and "verdict" not in server.ask("view", text=BLOCK, quick=True)


@pytest.mark.parametrize("name", ["wall", "tiers", "river-wall", "soft-clay", "cutting"])
def test_each_check_has_its_arithmetic(server, name):
    text = (SCENES / f"{name}.toml").read_text()
    quick = {bar["id"] for bar in server.ask("view", text=text, quick=True).get("checks", [])}
    bars = server.ask("view", text=text)["checks"]
    assert bars
    for bar in bars:
        assert (
            "<table"
            in server.ask("view", text=text, chosen=bar["id"], quick=bar["id"] in quick)["arithmetic"]
        ), bar["id"]
