"""Runs a long call on a thread of its own, so that the caller's can show progress and take Ctrl-C."""

import sys
import threading
import time
import warnings
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from typing import TypeVar

from . import _native

_Result = TypeVar("_Result")

_SECONDS_BETWEEN_REPORTS = 0.1
# A quicker call shows nothing.
_SILENT_SECONDS = 1.0
# A log gets a line this often; a terminal or a notebook has its line written over.
_SECONDS_BETWEEN_LOG_LINES = 10.0


@dataclass(frozen=True)
class Progress:
    """Where a long call is."""

    #: Such as a table's name.
    subject: str
    #: Such as "searching". It may be empty.
    stage: str
    #: How much of that stage is done, from 0 to 1, if that is known.
    fraction: float | None
    #: Since the call began.
    seconds: float
    #: What has come up since the last report.
    notes: list[str]

    def __str__(self) -> str:
        percent = "" if self.fraction is None else f"{self.fraction:.0%}"
        parts = [part for part in [self.stage, percent, f"{self.seconds:.0f} s so far"] if part]
        return f"{self.subject}: {', '.join(parts)}"


#: True shows progress on standard error, False shows none, and a function is called with it.
Watcher = bool | Callable[[Progress], object]


class Interrupted(KeyboardInterrupt):
    """Ctrl-C has ended a call early. `result` is what that had by then, such as the best `Tuned` so far, or None."""

    result: object = None


class _StatusLine:
    """Shows progress on standard error."""

    def __init__(self) -> None:
        self._is_live = "ipykernel" in sys.modules or sys.stderr.isatty()
        self._width = 0
        self._next_time = _SILENT_SECONDS if self._is_live else _SECONDS_BETWEEN_LOG_LINES

    def __call__(self, progress: Progress) -> None:
        for note in progress.notes:
            self.clear()
            print(note, file=sys.stderr, flush=True)
        if progress.seconds < self._next_time:
            return
        if self._is_live:
            line = str(progress).ljust(self._width)
            self._width = len(line)
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
        else:
            self._next_time = progress.seconds + _SECONDS_BETWEEN_LOG_LINES
            print(progress, file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)
            self._width = 0


def wait_for(
    work: Callable[[_native.Control], _Result], subject: str, threads: int | None, watcher: Watcher
) -> _Result:
    """Gives what `work` does. Whatever interrupts the wait stops the work first; a second Ctrl-C does not wait for that."""
    if threads is not None and threads < 1:
        raise ValueError(f"threads must be 1 or more, not {threads}")
    control = _native.Control(threads)
    outcome: Future[_Result] = Future()
    has_ended = threading.Event()

    def run() -> None:
        try:
            outcome.set_result(work(control))
        except BaseException as error:  # noqa: BLE001 (the caller's thread raises it)
            outcome.set_exception(error)
        has_ended.set()

    threading.Thread(target=run, name="pdbforge", daemon=True).start()
    try:
        _watch(control, has_ended, subject, watcher)
    except BaseException as cause:
        control.stop()
        while not has_ended.wait(_SECONDS_BETWEEN_REPORTS):
            pass
        if not isinstance(cause, KeyboardInterrupt):
            raise
        interrupted = Interrupted()
        interrupted.result = None if outcome.exception() else outcome.result()
        raise interrupted from None
    return outcome.result()


def _watch(control: _native.Control, has_ended: threading.Event, subject: str, watcher: Watcher) -> None:
    start = time.monotonic()
    line = _StatusLine() if watcher is True and sys.stderr else None
    show = watcher if callable(watcher) else line
    is_over = False
    try:
        while not is_over:
            is_over = has_ended.wait(_SECONDS_BETWEEN_REPORTS)
            report = control.report()
            for warning in report["warnings"]:
                warnings.warn(warning, RuntimeWarning, stacklevel=4)
            if show and (report["notes"] or not is_over):
                fraction = min(report["done"] / report["total"], 1.0) if report["total"] else None
                seconds = time.monotonic() - start
                show(Progress(report["subject"] or subject, report["stage"], fraction, seconds, report["notes"]))
    finally:
        if line:
            line.clear()
