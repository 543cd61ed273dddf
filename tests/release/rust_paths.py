"""Finds the public paths of items in rustdoc's JSON, and follows re-exports from one crate to another."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from rust_syntax import Json, tagged

PROMISED = ["pdbforge_core", "pdbforge_store", "pdbforge_loader", "pdbforge_solve", "pdbforge"]


class Item(NamedTuple):
    crate: str
    # Its id in the JSON of that crate.
    id: int


class Paths:
    """An item may have many paths. One that is in `preferred` names it, so that a new re-export renames nothing."""

    def __init__(self, crates: dict[str, Json], preferred: set[str]) -> None:
        self.crates = crates
        self.preferred = preferred
        self.by_definition: dict[tuple[str, ...], Item] = {}
        for name, crate in crates.items():
            for number, summary in crate["paths"].items():
                if summary["crate_id"] == 0:
                    definition = (summary["kind"], *summary["path"])
                    self.by_definition[definition] = Item(name, int(number))
        self.public: dict[Item, list[str]] = defaultdict(list)
        for name in PROMISED:
            self.visit(Item(name, crates[name]["root"]), name)

    def json(self, item: Item) -> Json:
        """The item's entry, or None if it belongs to a crate that is not ours."""
        return self.crates[item.crate]["index"].get(str(item.id))

    def follow(self, item: Item) -> Item:
        """The same item in the crate that defines it, if that is one of ours."""
        summary = self.crates[item.crate]["paths"].get(str(item.id))
        if summary is None or summary["crate_id"] == 0:
            return item
        return self.by_definition.get((summary["kind"], *summary["path"]), item)

    def visit(self, item: Item, path: str) -> None:
        self.public[item].append(path)
        entry = self.json(item)
        if entry and "module" in entry["inner"]:
            for name, child in self.children(item):
                self.visit(child, f"{path}::{name}")

    def children(self, module: Item) -> Iterator[tuple[str, Item]]:
        for number in self.json(module)["inner"]["module"]["items"]:
            child = Item(module.crate, number)
            entry = self.json(child)
            variant, details = tagged(entry["inner"])
            if variant != "use":
                yield entry["name"], child
                continue
            target = self.follow(Item(module.crate, details["id"]))
            if details["is_glob"]:
                yield from self.children(target)
            else:
                yield details["name"], target

    def name(self, item: Item) -> str:
        item = self.follow(item)
        if item in self.public:
            return min(self.public[item], key=self.rank)
        return self.foreign_name(item)

    def rank(self, path: str) -> tuple[bool, int, int, str]:
        parts = path.split("::")
        return path not in self.preferred, PROMISED.index(parts[0]), len(parts), path

    def foreign_name(self, item: Item) -> str:
        """A name without the private modules in which the item is defined, since those may change."""
        crate, *modules, name = self.crates[item.crate]["paths"][str(item.id)]["path"]
        if crate in ("std", "core", "alloc"):
            return "::".join([*modules[:1], name])
        if crate.startswith("pdbforge"):
            return f"unexported::{name}"
        return f"{crate}::{name}"
