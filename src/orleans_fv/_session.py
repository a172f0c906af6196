"""Requests to fv about one job, with what arrives before their answers: warnings, notes, progress and errors."""

import threading
from collections.abc import Mapping
from typing import Any

from ._errors import ComputationError, InputError, InstallationError, warn
from ._jobs import Job
from ._options import PathLike
from ._process import INSTALLING, Message, Process
from ._progress import Display

PROTOCOL = 1


class Session:
    """One fv process at work on one job."""

    def __init__(self, job: Job, display: Display, fv: PathLike | None) -> None:
        self.warnings: list[str] = []
        self._job, self._display, self._process = job, display, Process(fv)
        self._turn = threading.Lock()
        self._has_spoken = False

    def start(self, command: str, options: list[str]) -> Message:
        """Runs a command up to its first answer. If that fails, the process is ended."""
        try:
            return self.ask({"type": "start", "protocol": PROTOCOL, "arguments": [command, self._job.path, *options]}, self._job.files)
        except BaseException:
            self.close()
            raise
        finally:
            self._display.end()

    def ask(self, request: Mapping[str, Any], attachments: Mapping[str, bytes]) -> Message:
        with self._turn:
            if not self._process.is_open:
                raise InputError("The operator is closed. Open the job again.")
            try:
                self._process.send(request, attachments)
                answer = self._answer()
            except BaseException as cause:
                # Ctrl-C, or an exception from the user's callback or filter of warnings.
                notes = self._cancel()
                if isinstance(cause, KeyboardInterrupt) and notes:
                    cause.args = (" ".join(notes),)
                raise
            if answer is None:
                raise self._loss()
        if answer["type"] == "error":
            kinds = {"input": InputError, "installation": InstallationError}
            raise kinds.get(answer["kind"], ComputationError)(self._job.explain(answer["text"]))
        return answer

    def close(self) -> None:
        self._process.close()

    def _answer(self) -> Message | None:
        while (message := self._process.receive()) is not None:
            self._has_spoken = True
            if message["type"] == "progress":
                self._display.progress(message)
            elif message["type"] == "note":
                self._display.note(self._job.explain(message["text"]))
            elif message["type"] == "warning":
                self.warnings.append(self._job.explain(message["text"]))
                self._display.end()
                warn(self.warnings[-1])
            else:
                break
        return message

    def _cancel(self) -> list[str]:
        """Waits until fv has stopped in good order, and returns what it says about that. A second Ctrl-C ends it at once."""
        try:
            notes = []
            if self._process.is_open:
                self._process.send({"type": "cancel"})
            while (message := self._process.receive()) is not None:
                if message["type"] == "cancelled":
                    return []
                if message["type"] in ("note", "error"):
                    notes.append(message["text"])
            return notes
        except BaseException:
            self._process.kill()
            raise

    def _loss(self) -> Exception:
        words = self._process.last_words()
        self.close()
        if self._has_spoken or words.startswith("exit code -"):
            return ComputationError(f"fv has ended unexpectedly, with {words}\nIf the system killed it for its memory, lower 'memory'.")
        return InstallationError(
            f"'{self._process.program} serve' has ended without an answer, with {words}\n"
            f"This package needs the fv of its own release. {INSTALLING}")
