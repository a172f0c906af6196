"""How a run is getting on, and the showing of it."""

import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass

from ._process import Message


@dataclass(frozen=True)
class Iteration:
    """An inversion's state after one iteration. Number 0 is the start."""

    number: int
    rms: float
    is_ip: bool
    """Whether it fitted the ip surveys, which follow the others and count anew."""
    text: str


@dataclass(frozen=True)
class Progress:
    """What a callback is told."""

    activity: str
    units_done: int
    unit_count: int
    share_done: float
    """The part of this activity that is done, from 0 to 1."""
    seconds_left: float | None
    """An estimate for the whole job, if there is one yet."""
    iterations: tuple[Iteration, ...]
    """All so far, also those before a run was resumed."""
    text: str


ProgressOption = bool | Callable[[Progress], object]


class Display:
    """One line that is written over in a notebook or on a terminal, and a line for each iteration in a log."""

    def __init__(self, option: ProgressOption) -> None:
        in_notebook = "ipykernel" in sys.modules
        self._option = option

        # A notebook paints standard error red.
        self._stream = sys.stdout if in_notebook else sys.stderr
        self._is_live = in_notebook or (self._stream is not None and self._stream.isatty())
        self._room = sys.maxsize if in_notebook else shutil.get_terminal_size().columns - 1
        self._width = self._logged = 0

    def progress(self, message: Message) -> None:
        now = Progress(
            message["activity"], message["units_done"], message["unit_count"], message["share_done"], message["seconds_left"],
            tuple(Iteration(one["number"], one["rms"], one["is_ip"], one["text"]) for one in message["iterations"]), message["text"])
        if callable(self._option):
            self._option(now)
        elif self._option and self._is_live:
            self._overwrite(f"RMS {now.iterations[-1].rms:.3f} | {now.text}" if now.iterations else now.text)
        else:
            for iteration in now.iterations[self._logged:]:
                self.note(iteration.text)
            self._logged = max(self._logged, len(now.iterations))

    def note(self, text: str) -> None:
        if self._option and not callable(self._option):
            self.end()
            print(text, file=self._stream, flush=True)

    def end(self) -> None:
        """Clears the line."""
        if self._width:
            print("\r" + " " * self._width + "\r", end="", file=self._stream, flush=True)
            self._width = 0

    def _overwrite(self, line: str) -> None:
        line = line[:self._room].ljust(self._width)
        print("\r" + line, end="", file=self._stream, flush=True)
        self._width = len(line)
