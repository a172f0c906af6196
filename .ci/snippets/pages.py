"""Reads a Markdown page into its blocks, links and anchors."""
import os
import re
from collections import Counter
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from markdown_it import MarkdownIt
from markdown_it.token import Token

ROOT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True, order=True)
class Failure:
    page: str
    line: int
    message: str

    def __str__(self) -> str:
        return f"{self.page}:{self.line}: " + self.message.strip().replace("\n", "\n    ")


@dataclass(frozen=True)
class Block:
    line: int  # of the opening fence
    language: str
    text: str
    file: str | None = None
    is_run: bool = True

    @property
    def in_place(self) -> str:
        """The text below so many empty lines that an interpreter's line numbers are the page's."""
        return "\n" * self.line + self.text


@dataclass
class Page:
    path: Path
    blocks: list[Block] = field(default_factory=list)
    links: list[tuple[int, str]] = field(default_factory=list)
    inline_code: list[tuple[int, str]] = field(default_factory=list)
    headings: list[str] = field(default_factory=list)
    named_anchors: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        return os.path.relpath(self.path, ROOT) if self.path.is_relative_to(ROOT) else str(self.path)

    @property
    def anchors(self) -> set[str]:
        """As GitHub makes them: a heading that repeats gets a number."""
        slugs = Counter(re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in self.headings)
        return {*slugs, *(f"{slug}-{repeat}" for slug, count in slugs.items() for repeat in range(1, count)), *self.named_anchors}

    def blocks_in(self, language: str) -> list[Block]:
        """Those that are code, rather than files to be saved."""
        return [block for block in self.blocks if block.language == language and block.file is None]


def every_page() -> list[Path]:
    return [path for path in (ROOT / "README.md", ROOT / "CONTRIBUTING.md") if path.exists()] + sorted(ROOT.glob("docs/**/*.md"))


@cache
def read_page(path: Path) -> Page:
    page = Page(path)
    tokens = MarkdownIt("commonmark").enable("table").parse(path.read_text(encoding="utf-8"))
    line, comments = 1, ""
    for before, token in zip([None, *tokens], tokens):
        line = token.map[0] + 1 if token.map else line
        if token.type in ("fence", "code_block"):
            file = re.search(r"<!-- file: (\S+) -->", comments)
            is_run = not re.search(r"<!-- not run: \S", comments)
            page.blocks.append(Block(line, token.info.strip(), token.content, file[1] if file else None, is_run))
        elif token.type == "html_block":
            _read_html(page, line, token.content)
        elif token.type == "inline":
            parts = token.children or []
            _read_inline(page, line, parts)
            if before and before.type == "heading_open":
                page.headings.append("".join(part.content for part in parts if part.type in ("text", "code_inline")))
        comments = comments + token.content if token.type == "html_block" else ""
    return page


def _read_inline(page: Page, line: int, parts: list[Token]) -> None:
    for part in parts:
        if part.type in ("softbreak", "hardbreak"):
            line += 1
        elif part.type in ("link_open", "image"):
            page.links.append((line, str(part.attrs["src" if part.type == "image" else "href"])))
        elif part.type == "code_inline":
            page.inline_code.append((line, part.content))
        elif part.type == "html_inline":
            _read_html(page, line, part.content)


def _read_html(page: Page, line: int, html: str) -> None:
    page.links += [(line, target) for target in re.findall(r'\b(?:href|src)="([^"]*)"', html)]
    page.named_anchors += re.findall(r'\b(?:id|name)="([^"]*)"', html)
