"""An `fv serve` process and its messages. docs/protocol.md describes them."""

import contextlib
import json
import os
import queue
import shutil
import subprocess
import tempfile
import threading
import weakref
from collections.abc import Mapping
from pathlib import Path
from typing import IO, Any

from ._errors import InstallationError
from ._options import PathLike

Message = dict[str, Any]
"""The fields of a message. Its "attachments" map each name to the bytes."""

INSTALLING = (
    "In a clone of Orleans.Fv, run 'dotnet pack -c Release' and 'dotnet tool install --global Orleans.Fv.Tool --source artifacts'. "
    "If it is installed elsewhere, give its path as the argument fv or in the environment variable FV."
)

# A little longer than fv gives itself.
_LONGEST_STOP = 15

# Windows does not interrupt a wait, so Ctrl-C is noticed between waits.
_POLL_SECONDS = 0.2


def find_fv(given: PathLike | None) -> str:
    if named := given or os.environ.get("FV"):
        if found := shutil.which(os.path.expanduser(named)):
            return found
        raise InstallationError(f"{'The argument fv' if given else 'FV'} names '{named}', which is no program. Give the path of fv itself.")
    if found := shutil.which("fv") or shutil.which("fv", path=Path.home() / ".dotnet" / "tools"):
        return found
    raise InstallationError(f"The fv command is neither on the PATH nor in ~/.dotnet/tools. {INSTALLING}")


class Process:
    """It ends when it is closed or forgotten, and when Python ends in any way."""

    def __init__(self, fv: PathLike | None) -> None:
        self.program = find_fv(fv)
        self._log = tempfile.TemporaryFile()

        # In a group of its own it does not hear the terminal's Ctrl-C, so that and a notebook's take the same path: through Python.
        group = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)
        try:
            self._child = subprocess.Popen(
                [self.program, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._log, bufsize=0,
                start_new_session=True, creationflags=group)
        except OSError as error:
            self._log.close()
            raise InstallationError(f"{self.program} does not start: {error}. {INSTALLING}") from error
        self._closer = weakref.finalize(self, _close, self._child, self._log, os.getpid())

        # Ctrl-C reaches only the main thread, so it never tears a message that another one reads.
        self._inbox: queue.SimpleQueue[Message | None] = queue.SimpleQueue()
        threading.Thread(target=_listen, args=(self._child.stdout, self._inbox), name="fv", daemon=True).start()

    @property
    def is_open(self) -> bool:
        return self._closer.alive

    def send(self, fields: Mapping[str, Any], attachments: Mapping[str, bytes] | None = None) -> None:
        """If fv has ended, the next `receive` tells so."""
        try:
            _send(self._child, fields, attachments or {})
        except BaseException:
            # Nothing can follow half a message.
            self.kill()
            raise

    def receive(self) -> Message | None:
        """The next message, or None once fv has ended."""
        while True:
            with contextlib.suppress(queue.Empty):
                message = self._inbox.get(timeout=_POLL_SECONDS)
                if message is None:
                    self._inbox.put(None)
                return message

    def last_words(self) -> str:
        """The exit code and the standard error of a process that has stopped talking."""
        _end(self._child)
        self._log.seek(0)
        return f"exit code {self._child.returncode}. {self._log.read().decode(errors='replace')}".strip()

    def close(self) -> None:
        self._closer()

    def kill(self) -> None:
        self._child.kill()
        self.close()


def _send(child: "subprocess.Popen[bytes]", fields: Mapping[str, Any], attachments: Mapping[str, bytes]) -> None:
    assert child.stdin is not None
    listed = [{"name": name, "bytes": len(content)} for name, content in attachments.items()]
    with contextlib.suppress(OSError):
        for part in (json.dumps({**fields, "attachments": listed}).encode() + b"\n", *attachments.values()):
            rest = memoryview(part)
            while rest:
                rest = rest[child.stdin.write(rest):]


def _listen(pipe: IO[bytes], inbox: "queue.SimpleQueue[Message | None]") -> None:
    try:
        with pipe, open(pipe.fileno(), "rb", closefd=False) as stream:
            for line in stream:
                # The .NET host, or a script around fv, may have its say first.
                if not (line.startswith(b'{"') and line.endswith(b"}\n")):
                    continue
                message = json.loads(line)
                sizes = {one["name"]: one["bytes"] for one in message.get("attachments", [])}
                message["attachments"] = {name: stream.read(size) for name, size in sizes.items()}
                if any(len(message["attachments"][name]) < size for name, size in sizes.items()):
                    break
                inbox.put(message)
    finally:
        inbox.put(None)


def _end(child: "subprocess.Popen[bytes]") -> None:
    assert child.stdin is not None
    try:
        if not child.stdin.closed:
            # A forked copy of Python may hold the pipe open, so closing it is not enough.
            _send(child, {"type": "close"}, {})
            child.stdin.close()
        with contextlib.suppress(subprocess.TimeoutExpired):
            child.wait(_LONGEST_STOP)
    finally:
        child.kill()
        child.wait()


def _close(child: "subprocess.Popen[bytes]", log: IO[bytes], owner: int) -> None:
    if os.getpid() == owner:
        with log:
            _end(child)
