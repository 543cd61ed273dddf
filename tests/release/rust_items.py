"""Lists what the five promised crates offer, one fact a line.

A line that tells all of something, such as the variants of an exhaustive enum, changes when a member is added.
"""

import json
import os
import subprocess
from collections.abc import Iterator
from pathlib import Path

from rust_paths import PROMISED, Item, Paths
from rust_syntax import Json, Syntax, tagged

CARGO = os.environ.get("CARGO", "cargo")
INTERNAL = ["pdbforge_kernel", "pdbforge_rules", "pdbforge_read", "pdbforge_search", "pdbforge_cover"]
# A crate with fewer than all its features.
LEAN_BUILDS = [
    ("pdbforge_store", ""),
    ("pdbforge_store", "write"),
    ("pdbforge_store", "fetch"),
    ("pdbforge_loader", ""),
    ("pdbforge_solve", ""),
    ("pdbforge", ""),
]
# No program on stable Rust can name these.
UNSTABLE_TRAITS = {"marker::Freeze", "marker::UnsafeUnpin", "marker::StructuralPartialEq", "clone::TrivialClone"}


def document(source: Path, target: Path, crates: list[str], flags: list[str]) -> dict[str, Json]:
    """Runs rustdoc on some crates of a source tree."""
    files = {crate: target / "doc" / f"{crate}.json" for crate in crates}
    for file in files.values():
        file.unlink(missing_ok=True)
    packages = [f"--package={crate.replace('_', '-')}" for crate in crates]
    environment = {**os.environ, "RUSTDOC": str(Path(__file__).resolve().with_name("rustdoc-json"))}
    command = [CARGO, "doc", "--quiet", "--locked", "--no-deps", "--lib", *packages, *flags]
    subprocess.run(command, cwd=source, env=environment, check=True)
    return {crate: json.loads(file.read_text()) for crate, file in files.items()}


def member_facts(syntax: Syntax, path: str, entry: Json) -> Iterator[str]:
    """Of a function, a constant or a type's alias, whether free or associated."""
    match tagged(entry["inner"]):
        case "function", function:
            unsafe = "unsafe " if function["header"]["is_unsafe"] else ""
            yield f"{path} is {unsafe}fn{syntax.generics(function['generics'])}{syntax.signature(function['sig'])}"
            if function["header"]["is_const"]:
                yield f"{path} is const"
        case "constant" | "assoc_const" | "static" as variant, constant:
            yield f"{path} is {variant.removeprefix('assoc_')} {syntax.type(constant['type'])}"
        case "type_alias" | "assoc_type", alias:
            meaning = syntax.type(alias["type"]) if alias["type"] else f"impl {syntax.bounds(alias['bounds'])}"
            yield f"{path} is type{syntax.generics(alias['generics'])} {meaning}"
        case variant, _:
            raise ValueError(f"{path} is an unknown kind of item: {variant}")


class Lister:
    """Lists the items that one crate defines."""

    def __init__(self, paths: Paths, crate: str) -> None:
        self.index = paths.crates[crate]["index"]
        self.name_of = lambda number: paths.name(Item(crate, number))
        self.syntax = Syntax(self.name_of)

    def entries(self, numbers: list[int]) -> list[Json]:
        return [self.index[str(number)] for number in numbers]

    def item(self, path: str, entry: Json) -> Iterator[str]:
        is_exhaustive = "non_exhaustive" not in entry["attrs"]
        match tagged(entry["inner"]):
            case "module" | "macro" as variant, _:
                yield f"{path} is {variant}"
            case "struct", struct:
                yield f"{path} is struct{self.syntax.generics(struct['generics'])}"
                yield from self.fields(path, struct["kind"], is_exhaustive)
            case "variant", variant:
                yield f"{path} is variant"
                yield from self.fields(path, variant["kind"], is_exhaustive)
            case "enum", enum:
                yield f"{path} is enum{self.syntax.generics(enum['generics'])}"
                variants = self.entries(enum["variants"])
                for variant in variants:
                    yield from self.item(f"{path}::{variant['name']}", variant)
                if is_exhaustive:
                    yield f"{path} has only the variants {', '.join(variant['name'] for variant in variants)}"
            case "trait", trait:
                yield from self.trait(path, trait)
            case _:
                yield from member_facts(self.syntax, path, entry)

    def fields(self, path: str, kind: Json, is_exhaustive: bool) -> Iterator[str]:
        shape, content = tagged(kind)
        if content is None:
            numbers, has_private = [], False
        elif shape == "tuple":
            numbers, has_private = [number for number in content if number is not None], None in content
        else:
            numbers, has_private = content["fields"], content["has_stripped_fields"]
        fields = self.entries(numbers)
        for field in fields:
            yield f"{path}.{field['name']} is {self.syntax.type(field['inner']['struct_field'])}"
        if is_exhaustive and not has_private:
            yield f"{path} has only the fields ({', '.join(sorted(field['name'] for field in fields))})"

    def trait(self, path: str, trait: Json) -> Iterator[str]:
        unsafe = "unsafe " if trait["is_unsafe"] else ""
        yield f"{path} is {unsafe}trait{self.syntax.generics(trait['generics'])}({self.syntax.bounds(trait['bounds'])})"
        if trait["is_dyn_compatible"]:
            yield f"{path} is dyn compatible"
        required = []
        for member in self.entries(trait["items"]):
            yield from member_facts(self.syntax, f"{path}::{member['name']}", member)
            variant, details = tagged(member["inner"])
            default = {"function": "has_body", "assoc_const": "value", "assoc_type": "type"}[variant]
            if not details[default]:
                required.append(member["name"])
        yield f"{path} requires only ({', '.join(sorted(required))})"

    def implementations(self) -> Iterator[str]:
        for entry in self.index.values():
            block = entry["inner"].get("impl")
            if block and not block["blanket_impl"] and not block["is_negative"]:
                yield from self.implementation(block)

    def implementation(self, block: Json) -> Iterator[str]:
        owner = self.syntax.type(block["for"])
        syntax = Syntax(self.name_of, owner)
        generics = syntax.generics(block["generics"])
        condition = f" for all {generics}" if generics else ""
        members = self.entries(block["items"])
        if block["trait"]:
            trait = syntax.path(block["trait"])
            if trait in UNSTABLE_TRAITS:
                return
            yield f"{owner} implements {trait}{condition}"
            members = [member for member in members if "assoc_type" in member["inner"]]
            owner = f"<{owner} as {trait}>"
        for member in members:
            for fact in member_facts(syntax, f"{owner}::{member['name']}", member):
                yield fact + condition


def facts(crates: dict[str, Json], preferred: set[str]) -> Iterator[str]:
    paths = Paths(crates, preferred)
    for item, aliases in paths.public.items():
        entry = paths.json(item)
        name = paths.name(item) if entry else paths.foreign_name(item)
        for alias in aliases:
            if entry and "module" in entry["inner"]:
                yield f"{alias} is module"
            elif alias != name:
                yield f"{alias} is the same as {name}"
            else:
                yield from Lister(paths, item.crate).item(name, entry)
    for crate in crates:
        yield from Lister(paths, crate).implementations()


def list_items(source: Path, frozen: set[str]) -> Iterator[str]:
    command = [CARGO, "metadata", "--no-deps", "--format-version=1"]
    metadata = json.loads(subprocess.check_output(command, cwd=source))
    target = Path(metadata["target_directory"])
    packages = {package["name"].replace("-", "_"): package for package in metadata["packages"]}
    for crate in PROMISED:
        for feature, enabled in packages[crate]["features"].items():
            yield f"{crate} has the feature {feature}"
            for other in set(enabled) & set(packages[crate]["features"]):
                yield f"{crate}'s feature {feature} enables {other}"

    ours = PROMISED + [crate for crate in INTERNAL if crate in packages]
    whole = document(source, target, ours, ["--features=pdbforge-loader/fetch"])
    preferred = {line.split()[0] for line in frozen}
    yield from facts(whole, preferred)

    for crate, feature in LEAN_BUILDS:
        lean = document(source, target, [crate], ["--no-default-features", f"--features={feature}"])
        for fact in facts(whole | lean, preferred):
            subject = fact.split()[0]
            if subject.startswith(f"{crate}::"):
                yield f"{subject} is there with the features ({feature})"
