"""Runs a page's blocks in their order, with one interpreter for each language.

An interpreter reads a line with the working folder from the descriptor DOCS_GO, runs its next block there, and writes the folder in
which that ended to DOCS_DONE. If the block fails, the interpreter ends.
"""
import os
import re
import select
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path

from .pages import ROOT, Block, Failure, Page
from .product import Product

SECONDS_FOR_A_BLOCK = 180
LINES_SHOWN = 25

# bash takes no notice of a failure before &&, hence the function. 141 is the status of a writer that 'head' has cut short.
SHELL = """
set -Eo pipefail
docs_fail() { (($1 == 141)) || { echo "line $2: '$3' ended with $1" >&2; exit 1; }; }
trap 'docs_fail $? $LINENO "$BASH_COMMAND"' ERR
fv() { command fv "$@" || docs_fail $? "${BASH_LINENO[0]}" "fv $*"; }
for docs_block; do
  read -r docs_folder <&"$DOCS_GO" && cd "$docs_folder" || exit
  source "$docs_block"
  echo "$PWD" >&"$DOCS_DONE"
done
"""

PYTHON = """
import os, sys
page, *blocks = sys.argv[1:]
del sys.argv[1:]
go, done = open(int(os.environ["DOCS_GO"])), open(int(os.environ["DOCS_DONE"]), "w")
scope = {"__name__": "__main__"}
for block in blocks:
    os.chdir(go.readline().rstrip("\\n"))
    exec(compile(open(block, encoding="utf-8").read(), page, "exec"), scope)
    print(os.getcwd(), file=done, flush=True)
"""


class Interpreter:
    def __init__(self, command: list[str], environment: dict[str, str], folder: Path, log: Path) -> None:
        (its_go, go), (done, its_done) = os.pipe(), os.pipe()
        with log.open("a") as output:
            self.process = subprocess.Popen(
                command, cwd=folder, env=environment | {"DOCS_GO": str(its_go), "DOCS_DONE": str(its_done)}, pass_fds=(its_go, its_done),
                stdin=subprocess.DEVNULL, stdout=output, stderr=output, start_new_session=True)
        os.close(its_go)
        os.close(its_done)
        self.go, self.done = open(go, "wb", buffering=0), open(done, "rb", buffering=0)

    def run_next(self, folder: Path) -> Path:
        """Returns the working folder after the block."""
        with suppress(BrokenPipeError):
            self.go.write(bytes(folder) + b"\n")
        deadline = time.monotonic() + SECONDS_FOR_A_BLOCK

        # A job in the background may hold the pipe open after the interpreter has ended.
        while not select.select([self.done], [], [], 0.1)[0] and self.process.poll() is None:
            if time.monotonic() > deadline:
                raise ChildProcessError(f"The block has not ended after {SECONDS_FOR_A_BLOCK} s.")
        answer = self.done.readline() if select.select([self.done], [], [], 0)[0] else b""
        if not answer:
            raise ChildProcessError("The block failed.")
        return Path(answer.decode().rstrip("\n"))

    def close(self) -> None:
        """Also ends whatever the page has left running."""
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        self.go.close()
        self.done.close()


def has_code(page: Page) -> bool:
    return any(block.is_run for language in ("sh", "python", "csharp") for block in page.blocks_in(language))


def run_page(page: Page, product: Product, csharp_command: list[str], scratch: Path) -> list[Failure]:
    """Stops at the first block that fails, since the later ones build on it."""
    home = Path(tempfile.mkdtemp(prefix=f"{page.path.stem}-", dir=scratch))
    folder, log = home / "work", home / "log"
    folder.mkdir()
    commands = {
        "sh": ["bash", "-c", SHELL, page.name, *_save_scripts(page, "sh", home)],
        "python": [sys.executable, "-u", "-c", PYTHON, str(page.path), *_save_scripts(page, "python", home)],
        "csharp": csharp_command,
    }
    interpreters: dict[str, Interpreter] = {}
    with ExitStack() as stack:
        for block in page.blocks:
            if block.file:
                (folder / block.file).parent.mkdir(parents=True, exist_ok=True)
                (folder / block.file).write_text(block.text, encoding="utf-8")
            elif block.is_run and block.language in commands:
                log.write_text("")
                if block.language not in interpreters:
                    interpreters[block.language] = Interpreter(commands[block.language], product.environment(home), folder, log)
                    stack.callback(interpreters[block.language].close)
                try:
                    folder = interpreters[block.language].run_next(folder)
                except ChildProcessError as error:
                    output = log.read_text(errors="replace").splitlines()[-LINES_SHOWN:]
                    return [Failure(page.name, block.line, "\n".join([str(error), *output]))]
    return []


def _save_scripts(page: Page, language: str, folder: Path) -> list[str]:
    scripts = {folder / f"block-{block.line}": block for block in page.blocks_in(language) if block.is_run}
    for path, block in scripts.items():
        path.write_text(_without_commands_of_ci(block) if language == "sh" else block.in_place, encoding="utf-8")
    return [str(path) for path in scripts]


def _without_commands_of_ci(block: Block) -> str:
    return "\n".join("" if re.sub(r"\s+#.*", "", line).strip() in _commands_of_ci() else line for line in block.in_place.split("\n"))


@cache
def _commands_of_ci() -> set[str]:
    scripts = "\n".join(path.read_text(encoding="utf-8") for path in (ROOT / ".ci").iterdir() if path.is_file())
    return {".ci/run", *re.findall(r"^ *(?:step|# In the docs:) (.+)$", scripts, re.MULTILINE)}
