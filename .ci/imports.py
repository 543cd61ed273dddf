"""Fails if two Rust source files import each other, or if any item is hidden from the docs.

A name is followed through re-exports to the file that defines it.
"""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

Names = tuple[str, ...]

ROOT = Path(__file__).parent.parent
USE = re.compile(r"\buse\s+([^;]+);")
INLINE_PATH = re.compile(r"\b(?:crate|super)(?:::\w+)+")
COMMENT_OR_STRING = re.compile(r"""//[^\n]*|'(?:\\.|[^\\'])'|r(#+)".*?"\1|"(?:\\.|[^"\\])*\"""", re.DOTALL)


@dataclass
class Module:
    file: Path
    # What each name that it imports stands for.
    imported: dict[str, Names]
    # Every path that it mentions.
    paths: list[Names]


def expand(tree: str) -> Iterator[tuple[Names, str]]:
    """Each path of a `use` tree, and the name that it gets."""
    stack: list[list[str]] = [[]]
    path: list[str] = []
    for token in re.findall(r"\w+\s+as\s+\w+|\w+|[{},*]", tree + ","):
        if token == "{":
            stack.append(stack[-1] + path)
            path = []
        elif token in ",}":
            if path:
                *start, last = stack[-1] + path
                words = last.split()
                whole = start if words[0] == "self" else [*start, words[0]]
                yield tuple(whole), words[-1] if len(words) > 1 else whole[-1]
            path = []
            if token == "}":
                stack.pop()
        else:
            path.append(token)


def read_module(file: Path) -> Module:
    text = COMMENT_OR_STRING.sub("", file.read_text().split("#[cfg(test)]")[0])
    imported = {name: path for tree in USE.findall(text) for path, name in expand(tree)}
    inline = [tuple(path.split("::")) for path in INLINE_PATH.findall(USE.sub("", text))]
    return Module(file, imported, [*imported.values(), *inline])


def read_crate(root: Path) -> dict[Names, Module]:
    modules = {}
    for file in root.parent.rglob("*.rs"):
        parts = file.relative_to(root.parent).with_suffix("").parts
        if parts[0] != "bin":
            is_parent = file == root or file.name == "mod.rs"
            modules[parts[:-1] if is_parent else parts] = read_module(file)
    return modules


def resolve(modules: dict[Names, Module], start: Names, path: Names) -> Names | None:
    """The module that defines what a path stands for, unless that is another crate's."""
    here = start
    for number, name in enumerate(path):
        if name == "crate":
            here = ()
        elif name == "super" and not here:
            # It stands in a module within the root's own file.
            return None
        elif name == "super":
            here = here[:-1]
        elif (*here, name) in modules:
            here = (*here, name)
        elif number == 0:
            return None
        elif name in modules[here].imported and len(modules[here].imported[name]) > 1:
            return resolve(modules, here, modules[here].imported[name] + path[number + 1 :])
        else:
            break
    return here


def faults(root: Path) -> Iterator[str]:
    modules = read_crate(root)
    imports = {name: {resolve(modules, name, path) for path in module.paths} for name, module in modules.items()}
    for name, module in sorted(modules.items()):
        file = module.file.relative_to(ROOT)
        if "doc(hidden)" in module.file.read_text():
            yield f"{file} hides an item"
        for other in imports[name]:
            if other is not None and name < other and name in imports[other]:
                yield f"{file} and {modules[other].file.relative_to(ROOT)} import each other"


def main() -> int:
    roots = [ROOT / "src/lib.rs", ROOT / "src/bin/pdbforge/main.rs", *ROOT.glob("crates/*/src/lib.rs")]
    found = [fault for root in roots for fault in faults(root)]
    for fault in found:
        print(fault)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
