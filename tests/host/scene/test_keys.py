"""The declared keys, and the schema that comes from them."""

import json
import tomllib
from pathlib import Path

import jsonschema
import pytest
from program import SCENES, jakago, refusal

HOST = SCENES.parent / "host"
WALL = tomllib.loads((SCENES / "wall.toml").read_text())


@pytest.fixture(scope="module")
def schema():
    return json.loads(jakago("schema").stdout)


def test_schema_is_one_and_accepts_every_example(schema):
    jsonschema.Draft7Validator.check_schema(schema)
    kinds = schema["definitions"]["model"]["properties"]["kind"]["enum"]
    examples = [*SCENES.glob("*.toml"), *SCENES.parent.glob("tests/host/design/examples/*.toml")]
    for text in [jakago("new", kind).stdout for kind in kinds] + [path.read_text() for path in examples]:
        jsonschema.Draft7Validator(schema).validate(tomllib.loads(text))


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("model.batter", 31),
        ("model.bater", 3),
        ("model.radius", 3),
        ("model.section", "yes"),
        ("model.barrier", {"height": 0}),
        ("model.courses", [{"width": 1, "height": "tall"}]),
        ("materials.sand.law", "cam-clay"),
        ("materials.sand.e50", 1e7),
        ("checks.code", "eurocode-9"),
        ("checks.combinations.usual.sliding", 0),
        ("solver.max_steps", 1.5),
    ],
)
def test_schema_and_reader_refuse_the_same_mistakes(schema, key, value):
    scene = table = json.loads(json.dumps(WALL))
    *path, last = key.split(".")
    for name in path:
        table = table.setdefault(name, {})
    table[last] = value
    assert not jsonschema.Draft7Validator(schema).is_valid(scene)
    assert key in refusal("wall", key + "=" + json.dumps(value).replace('":', '"='))


def test_every_declared_key_is_named_by_a_reader(schema):
    source = "".join(path.read_text() for path in HOST.rglob("*.[ch]pp"))
    for name, keys in schema["definitions"].items():
        for key, declared in keys.get("properties", {}).items():
            assert declared.get("deprecated") or f'"{key}"' in source, f"{key} of {name}"


def test_every_preset_and_code_that_is_offered_exists(schema):
    materials = "".join(
        f"'{preset}' = {{law='{name[4:]}', preset='{preset}'}}\n"
        for name, keys in schema["definitions"].items()
        for preset in keys.get("properties", {}).get("preset", {}).get("enum", [])
    )
    Path("presets.toml").write_text((SCENES / "wall.toml").read_text() + "\n[materials]\n" + materials)
    codes = schema["definitions"]["annex"]["properties"]["base"]["enum"]
    assert set(codes) == {path.stem for path in (HOST / "codes").glob("*.toml")} - {"keys", "eurocode-7"}
    for code in codes:
        assert jakago("check", "presets.toml", "--set", f"checks.code={code}").returncode == 0


def test_combination_that_is_left_out_must_be_one_of_the_code():
    assert "Did you mean" in refusal("wall", "checks.code=eurocode-7-da1", "checks.combinations.EQX=none")
