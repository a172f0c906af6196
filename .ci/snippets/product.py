"""The fv and the libraries that the snippets use."""
import os
import re
import subprocess
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from .pages import ROOT


@dataclass(frozen=True)
class Product:
    installed: Path | None  # what .ci/install left, or None for this checkout's build

    @property
    def fv(self) -> Path:
        return self.installed.resolve() / "tool/fv" if self.installed else ROOT / "src/Orleans.Fv.Cli/bin/Release/net10.0/fv"

    def environment(self, home: Path) -> dict[str, str]:
        """With a home of its own and without the caller's cluster, so that a snippet changes nothing outside its folder."""
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("FV_")}
        return inherited | {
            "PATH": f"{self.fv.parent}:{os.environ['PATH']}",
            "PYTHONPATH": str(ROOT / "src"),
            "PYTHONDONTWRITEBYTECODE": "1",
            "MPLBACKEND": "agg",
            "HOME": str(home),
        }

    def ask(self, *arguments: str) -> str:
        return subprocess.run([self.fv, *arguments], capture_output=True, text=True).stdout

    @cache
    def options_of(self, *command: str) -> set[str] | None:
        """From the help of a command, or of fv itself. None if there is no such command."""
        text = self.ask(*command, "--help")
        if not re.search(r"^Usage:\s+" + re.escape(" ".join(["fv", *command, ""])), text, re.MULTILINE):
            return None
        spellings = re.findall(r"^  (-[^\s,]+(?:, -[^\s,]+)*)", text, re.MULTILINE)
        return {option for spelling in spellings for option in spelling.split(", ")}
