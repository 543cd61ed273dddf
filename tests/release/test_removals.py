"""Each comparison with a release fails when an item is removed. PDBFORGE names today's command."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from promised import HERE, LISTERS, Subject, broken

ROOT = HERE.parent.parent
RELEASE = HERE / "0.2.0"
PROGRAM = Path(os.environ.get("PDBFORGE", ROOT / "target/release/pdbforge")).resolve()


def replace_in(file: Path, old: str, new: str) -> None:
    text = file.read_text()
    assert old in text
    file.write_text(text.replace(old, new))


@pytest.mark.parametrize(
    ("name", "file", "old", "new", "lost"),
    [
        ("c", "crates/capi/include/pdbforge.h", "void pdbforge_close(", "void pdbforge_shut(", "pdbforge_close"),
        ("python", "crates/python/python/pdbforge/_results.py", "    lower_bound: int\n", "", "Solution.lower_bound"),
        ("javascript", "js/src/types.ts", "  timeLimit?: number;\n", "", "SolveOptions.timeLimit"),
    ],
)
def test_a_bindings_item_is_missed(tmp_path: Path, name: str, file: str, old: str, new: str, lost: str) -> None:
    for folder in ("crates/capi/include", "crates/python/python", "js/src"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "js/package.json", tmp_path / "js")
    replace_in(tmp_path / file, old, new)
    missed = broken(RELEASE, name, Subject(tmp_path, PROGRAM))
    assert missed and all(lost in line for line in missed)


@pytest.mark.parametrize(
    ("name", "lost"), [("flags", "half-depth"), ("json-fields", "lower_bound"), ("spec-keys", "pegs")]
)
def test_a_commands_item_is_missed(tmp_path: Path, name: str, lost: str) -> None:
    renaming = tmp_path / "renaming"
    renaming.write_text(f"#!/bin/sh\n'{PROGRAM}' \"$@\" | sed s/{lost}/renamed/g\n")
    renaming.chmod(0o755)
    missed = broken(RELEASE, name, Subject(ROOT, renaming))
    assert missed and all(lost in line for line in missed)


# The core defines these in the workspace below, or else an internal crate does and the core re-exports them.
ITEMS = """
#[derive(Clone)]
pub struct Table { pub bits: u8 }
impl Table { pub fn get(&self, _entry: u64) -> u8 { 0 } }
pub enum Cost { Pattern, All }
pub trait Kind { fn name(&self) -> Cost; }
pub fn open() -> Option<Table> { None }
"""
REEXPORTS = "pub use pdbforge_kernel::{Cost, Kind, Table, open};"


def write_workspace(root: Path, sources: dict[str, str]) -> None:
    """A small workspace with the names and features of the project's crates."""
    crates = ["pdbforge", *(f"pdbforge-{part}" for part in ("core", "kernel", "loader", "solve", "store"))]
    (root / "Cargo.toml").write_text(f'[workspace]\nresolver = "3"\nmembers = {crates}\n')
    for crate in crates:
        manifest = f'[package]\nname = "{crate}"\nversion = "0.0.0"\nedition = "2024"\n'
        manifest += "[features]\nwrite = []\nfetch = []\n"
        if crate == "pdbforge-core":
            manifest += '[dependencies]\npdbforge-kernel.path = "../pdbforge-kernel"\n'
        (root / crate / "src").mkdir(parents=True, exist_ok=True)
        (root / crate / "Cargo.toml").write_text(manifest)
        (root / crate / "src/lib.rs").write_text(sources.get(crate, ""))
    subprocess.run(["cargo", "generate-lockfile", "--offline", "--quiet"], cwd=root, check=True)


def test_rust_items_may_move_to_an_internal_crate_but_not_change(tmp_path: Path) -> None:
    subject = Subject(tmp_path, PROGRAM)
    write_workspace(tmp_path, {"pdbforge-core": ITEMS, "pdbforge-store": "pub fn read() {}"})
    (tmp_path / "rust.txt").write_text("\n".join(LISTERS["rust"](subject, set())))

    write_workspace(
        tmp_path, {"pdbforge-kernel": ITEMS, "pdbforge-core": REEXPORTS, "pdbforge-store": "pub fn read() {}"}
    )
    assert broken(tmp_path, "rust", subject) == []

    changed = ITEMS.replace("#[derive(Clone)]", "").replace("pub bits", "pub width").replace("u64", "u32")
    changed = changed.replace("All }", "All, Weighted }").replace("-> Cost;", "-> Cost; fn more(&self);")
    gated = '#[cfg(feature = "fetch")] pub fn read() {}'
    fewer = REEXPORTS.replace(", open", "")
    write_workspace(tmp_path, {"pdbforge-kernel": changed, "pdbforge-core": fewer, "pdbforge-store": gated})
    assert set(broken(tmp_path, "rust", subject)) >= {
        "pdbforge_core::Cost has only the variants Pattern, All",
        "pdbforge_core::Kind requires only (name)",
        "pdbforge_core::Table implements clone::Clone",
        "pdbforge_core::Table.bits is u8",
        "pdbforge_core::Table::get is fn(self: &pdbforge_core::Table, u64) -> u8",
        "pdbforge_core::open is fn() -> option::Option<pdbforge_core::Table>",
        "pdbforge_store::read is there with the features ()",
    }
