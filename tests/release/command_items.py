"""Lists what the command offers: its flags, the keys of its specs and the fields of its JSON."""

import json
import os
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

OPTION = re.compile(r"^ {2,6}(?:(-\w), )?(--[\w-]+)( <[^>]+>)?", re.MULTILINE)
SUBCOMMAND = re.compile(r"^  ([a-z-]+)", re.MULTILINE)

FILES = {
    "board.txt": "first: 1 2 0 3 4 5 6 7 8\n",
    "graph.txt": "1 2\n2 3\n3 1\n3 4\n",
    "scramble.txt": "L R\n",
    "disks.txt": "1 1 1 1\n",
    "hanoi.toml": '[problem]\nkind = "hanoi"\npegs = 4\ndisks = 4\n[dynamic]\nsizes = [3, 1]\n',
    "cover.toml": '[problem]\nkind = "vertex-cover"\ngraph = "graph.txt"\n[cliques]\nsize = 4\n',
    "ring.toml": '[problem]\nkind = "permutation"\n[orbits.p]\npieces = 4\n'
    '[moves]\nL = { p = "(1 2 3 4)" }\nR = { p = "(1 2)" }\n[[partition]]\ngroups = ["all"]\n',
    f"artifacts/{'0' * 64}.manifest": "No lock file names this, so `gc` removes it.\n",
}
# These run in order, in a folder with those files. Together they print every kind of object.
SESSION = [
    "gc",
    "new 3x3 new.toml",
    "specs",
    "specs eight-4-4",
    "plan eight-4-4",
    "build eight-4-4 hanoi.toml cover.toml ring.toml",
    "list",
    "info eight-4-4",
    "info hanoi",
    "info cover",
    "info ring",
    "verify",
    "publish site eight-4-4",
    "fetch site --store fetched",
    "lookup eight-4-4 board.txt",
    "solve eight-4-4 board.txt",
    "solve eight-4-4 board.txt --fast",
    "solve eight-4-4 board.txt --solutions all",
    "solve hanoi disks.txt",
    "solve ring scramble.txt",
    "random eight-4-4",
    "compare eight-4-4",
    "tune eight-4-4 tuned.toml --time-limit 1",
    "cover graph.txt",
    "graph random --vertices 6 --degree 2",
]


def list_flags(program: Path, words: tuple[str, ...] = ()) -> Iterator[str]:
    """Each command and flag of the help, as `tests/suite/released_flags.rs` reads them."""
    page = subprocess.check_output([program, *words, "-h"], text=True)
    for short, long, value in OPTION.findall(page):
        for flag in filter(None, (short, long)):
            # The test adds `--help` to each line, so it has no use for those that ask for help already.
            if long != "--help":
                yield " ".join([*words, flag]) + value
    commands = page.partition("\nCommands:\n")[2].partition("\n\n")[0]
    for name in SUBCOMMAND.findall(commands):
        if name != "help":
            yield " ".join([*words, name])
            yield from list_flags(program, (*words, name))


def schema_facts(root: Any, schema: Any, path: str) -> Iterator[str]:
    if not isinstance(schema, dict):
        return
    if "$ref" in schema:
        yield from schema_facts(root, root["definitions"][schema["$ref"].rpartition("/")[2]], path)
    types = schema.get("type", [])
    for name in [types] if isinstance(types, str) else types:
        yield f"{path} may be {name}"
    for value in [schema["const"]] if "const" in schema else schema.get("enum", []):
        yield f"{path} may be {json.dumps(value)}"
    for key, child in schema.get("properties", {}).items():
        yield f"{path}.{key}"
        yield from schema_facts(root, child, f"{path}.{key}")
    yield from schema_facts(root, schema.get("additionalProperties"), f"{path}.*")
    yield from schema_facts(root, schema.get("items"), f"{path}[]")
    for keyword in ("oneOf", "anyOf", "allOf"):
        for choice in schema.get(keyword, []):
            yield from schema_facts(root, choice, path)


def list_spec_keys(program: Path) -> Iterator[str]:
    root = json.loads(subprocess.check_output([program, "schema"]))
    for kind in root["properties"]["problem"]["properties"]["kind"]["enum"]:
        yield from schema_facts(root, root["definitions"][kind], kind)


def json_facts(value: Any, path: str) -> Iterator[str]:
    if isinstance(value, dict):
        for key, child in value.items():
            yield f"{path}.{key}"
            yield from json_facts(child, f"{path}.{key}")
    elif isinstance(value, list):
        for child in value:
            yield from json_facts(child, f"{path}[]")
    elif value is not None:
        name = {bool: "boolean", int: "number", float: "number", str: "string"}[type(value)]
        yield f"{path} is a {name}"


def list_json_fields(program: Path) -> Iterator[str]:
    environment = {**os.environ, "PDBFORGE_STORE": "artifacts"}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "artifacts").mkdir()
        for name, text in FILES.items():
            Path(folder, name).write_text(text)
        for usage in SESSION:
            command: list[str | Path] = [program, "--json", "--quiet", *usage.split()]
            lines = subprocess.check_output(command, cwd=folder, env=environment).splitlines()
            if not lines:
                raise ValueError(f"`{usage}` printed nothing")
            for line in lines:
                yield from json_facts(json.loads(line), f"{usage}: ")
