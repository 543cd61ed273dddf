"""Freezes the lists of what a release offers, or checks that a source tree still offers all of it."""

import argparse
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

import binding_items
import command_items
import rust_items

HERE = Path(__file__).resolve().parent


@dataclass
class Subject:
    source: Path
    # The command that was built from that source.
    program: Path


# Each is given the subject and the frozen list.
LISTERS: dict[str, Callable[[Subject, set[str]], Iterable[str]]] = {
    "rust": lambda subject, frozen: rust_items.list_items(subject.source, frozen),
    "c": lambda subject, _: binding_items.list_c(subject.source),
    "python": lambda subject, _: binding_items.list_python(subject.source),
    "javascript": lambda subject, _: binding_items.list_javascript(subject.source),
    "flags": lambda subject, _: command_items.list_flags(subject.program),
    "json-fields": lambda subject, _: command_items.list_json_fields(subject.program),
    "spec-keys": lambda subject, _: command_items.list_spec_keys(subject.program),
}


def broken(release: Path, name: str, subject: Subject) -> list[str]:
    """The lines of one of a release's lists that are not true of the subject."""
    frozen = set((release / f"{name}.txt").read_text().splitlines())
    return sorted(frozen - set(LISTERS[name](subject, frozen)))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=["check", "freeze"])
    parser.add_argument("version", help="the release, which names the folder of its lists")
    parser.add_argument("lists", nargs="+", choices=LISTERS)
    parser.add_argument("--source", type=Path, default=HERE.parent.parent)
    parser.add_argument("--program", type=Path, default=Path("target/release/pdbforge"))
    arguments = parser.parse_args()
    subject = Subject(arguments.source.resolve(), arguments.program.resolve())
    release = HERE / arguments.version
    status = 0
    for name in arguments.lists:
        if arguments.action == "freeze":
            lines = sorted(set(LISTERS[name](subject, set())))
            release.mkdir(exist_ok=True)
            (release / f"{name}.txt").write_text("\n".join(lines) + "\n")
            continue
        for line in broken(release, name, subject):
            print(f"{arguments.version}/{name}.txt no longer holds: {line}")
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
