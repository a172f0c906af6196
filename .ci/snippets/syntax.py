"""What can be told of a page's snippets without running them."""
import csv
import json
import re
import shlex
import subprocess
from collections.abc import Iterator

from .pages import ROOT, Block, Failure, Page
from .product import Product

LANGUAGES = ("sh", "yaml", "python", "csharp", "csv", "json", "text")

# A line of the page, and what is wrong there.
Faults = Iterator[tuple[int, str]]


def check(page: Page, product: Product) -> list[Failure]:
    faults = [fault for block in page.blocks for fault in _check_block(block, product)]
    faults += [(line, fault) for line, code in page.inline_code if code.startswith("fv ") for fault in _check_fv(code.split(), product)]
    return [Failure(page.name, line, message) for line, message in faults]


def _check_block(block: Block, product: Product) -> Faults:
    if block.language not in LANGUAGES:
        named = f"The language '{block.language}' is unknown" if block.language else "The block names no language"
        yield block.line, f"{named}. Open it with ``` and one of {', '.join(LANGUAGES)}."
    elif block.language == "sh":
        yield from _check_shell(block, product)
    elif block.language == "csv":
        yield from _check_table(block)
    elif block.language == "json":
        try:
            json.loads(block.in_place)
        except json.JSONDecodeError as error:
            yield error.lineno, f"This is not JSON: {error.msg}."
    elif block.language == "python":
        try:
            compile(block.in_place, "block", "exec")
        except SyntaxError as error:
            yield error.lineno or block.line, f"This is not Python: {error.msg}."


def _check_table(block: Block) -> Faults:
    lines = enumerate(block.text.splitlines(), block.line + 1)
    rows = [(number, next(csv.reader([line]))) for number, line in lines if line.strip() and not line.startswith("#")]
    for number, row in rows:
        if len(row) != len(rows[0][1]):
            yield number, f"The row has {len(row)} fields, and the header {len(rows[0][1])}."


def _check_shell(block: Block, product: Product) -> Faults:
    parsed = subprocess.run(["bash", "-n"], input=block.in_place, capture_output=True, text=True)
    if parsed.returncode != 0:
        yield block.line, parsed.stderr
        return
    for line, words in _commands(block):
        if words[0].startswith(("infra/", ".ci/")) and not (ROOT / words[0]).exists():
            yield line, f"The repository has no {words[0]}."

        # It may follow srun, time or a variable. After a flag, such as kubectl's -n, the word is a name.
        for at, word in enumerate(words):
            is_called = at == 0 or words[0] in ("srun", "time", "nohup", "do", "then") or all("=" in one for one in words[:at])
            if is_called and (word == "fv" or word.endswith("/fv")) and "=" not in word:
                yield from ((line, fault) for fault in _check_fv(words[at:], product))


def _commands(block: Block) -> Iterator[tuple[int, list[str]]]:
    """The words of each simple command, with the line on which it starts."""
    pending, start = "", 0
    for number, line in enumerate(block.text.splitlines(), block.line + 1):
        pending, start = pending + line.removesuffix("\\") + "\n", start if pending else number
        if line.endswith("\\"):
            continue
        lexer = shlex.shlex(pending, posix=True, punctuation_chars=True)
        lexer.whitespace_split = True
        try:
            tokens = list(lexer)
        except ValueError:  # A quotation goes on in the next line.
            continue
        pending = ""
        words: list[str] = []
        for token in [*tokens, ";"]:
            if not re.fullmatch(r"[;&|()]+", token):
                words.append(token)
            elif words:
                yield start, words
                words = []


def _check_fv(words: list[str], product: Product) -> Iterator[str]:
    if len(words) < 2 or not re.fullmatch(r"[a-z-]+", words[1]):  # such as 'fv COMMAND'
        return
    command = [] if words[1].startswith("-") else [words[1]]
    options = product.options_of(*command)
    if options is None:
        yield f"fv has no command '{words[1]}'."
        return
    for word in words[1:]:
        option = re.match(r"\[?(--?[a-z][a-z-]*)", word)
        if option and option[1] not in options:
            yield f"'{' '.join(['fv', *command])}' has no option '{option[1]}'."
