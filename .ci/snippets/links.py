"""Follows a page's relative links to their files and headings."""
from collections.abc import Iterator
from urllib.parse import unquote, urlsplit

from .pages import Failure, Page, read_page


def check(page: Page) -> Iterator[Failure]:
    for line, link in page.links:
        address = urlsplit(link)
        if address.scheme or address.netloc:
            continue
        target = (page.path.parent / unquote(address.path)).resolve() if address.path else page.path
        anchor = unquote(address.fragment)
        if not target.exists():
            yield Failure(page.name, line, f"The link '{link}' leads to no file.")
        elif anchor and target.suffix == ".md" and anchor not in read_page(target).anchors:
            known = ", ".join(sorted(read_page(target).anchors))
            yield Failure(page.name, line, f"The link '{link}' leads to no heading. There are: {known}.")
