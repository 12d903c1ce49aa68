"""The C++ code runs on a thread of its own, so that the caller's can show its progress and hear Ctrl-C.

It also keeps OpenMP's threads away from the caller's, which can therefore still fork.
"""

import logging
import queue
import sys
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from . import _core
from ._errors import StudyWarning

Value = TypeVar("Value")
QUIET_SECONDS = 1.0  # shorter work shows no progress


def _frames_in_package() -> int:
    """Counted from the caller, so that a warning names the user's line."""
    count, frame = 0, sys._getframe(1)
    while frame.f_globals.get("__package__") == __package__ and frame.f_back:
        count, frame = count + 1, frame.f_back
    return count


class Watcher:
    """Hears of the work on its thread, and tells the user on the caller's."""

    def __init__(self, progress: bool) -> None:
        self._messages: queue.SimpleQueue[tuple[bool, str]] = queue.SimpleQueue()
        self._step = "Working"
        self._due = time.monotonic() + QUIET_SECONDS if progress else float("inf")
        self._overwrites = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self._shown = ""

    def on_message(self, warning: bool, text: str) -> None:
        self._messages.put((warning, text))

    def on_progress(self, step: str, share: float) -> None:
        self._step = f"{step}: {100 * share:.0f} %" if share < 1 else "Working"

    def tell_messages(self) -> None:
        while not self._messages.empty():
            warning, text = self._messages.get()
            if warning:
                self.clear_progress()
                warnings.warn(text, StudyWarning, stacklevel=_frames_in_package() + 1)
            else:
                logging.getLogger("diffquant").info("%s", text)

    def show_progress(self) -> None:
        if time.monotonic() < self._due:
            return
        self._due = time.monotonic() + (0.2 if self._overwrites else 5)
        if self._overwrites:
            self._shown = self._step.ljust(len(self._shown))
            print("\r" + self._shown, end="", file=sys.stderr, flush=True)
        else:
            print(self._step, file=sys.stderr, flush=True)

    def clear_progress(self) -> None:
        if self._shown:
            print("\r" + " " * len(self._shown) + "\r", end="", file=sys.stderr, flush=True)
        self._shown = ""


def watch(work: Callable[[Watcher, _core.Stop], Value], progress: bool) -> Value:
    """Return what the work does. Whatever interrupts the wait also stops the work."""
    watcher, stop = Watcher(progress), _core.Stop()
    with ThreadPoolExecutor(1) as thread:
        try:
            future = thread.submit(work, watcher, stop)
            while not wait([future], timeout=0.05).done:
                watcher.tell_messages()
                watcher.show_progress()
            watcher.tell_messages()
            return future.result()
        finally:
            stop.set()
            watcher.clear_progress()
