"""All sheets in one file, for two-sided printing."""

import hashlib
import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pikepdf

from generator.errors import FlechaError
from generator.files import read_bytes


def bind(sheets: Iterable[Path], target: Path) -> None:
    """Each sheet starts on a front side."""
    book = pikepdf.new()
    shared: dict[bytes, pikepdf.Object] = {}
    kids = book.Root.Pages.Kids
    for path in sheets:
        try:
            with pikepdf.open(io.BytesIO(read_bytes(path))) as sheet:
                pages = [book.copy_foreign(page.obj) for page in sheet.pages]
        except pikepdf.PdfError:
            raise FlechaError("is damaged. Delete it, and it will be made again.", path) from None
        if len(pages) % 2:
            blank = pikepdf.Dictionary(
                Type=pikepdf.Name.Page, MediaBox=pages[-1].MediaBox, Resources=pikepdf.Dictionary()
            )
            pages.append(book.make_indirect(blank))
        for page in pages:
            _share_resources(page.Resources, shared)
            page.Parent = book.Root.Pages
            kids.append(page)
    book.Root.Pages.Count = len(kids)
    book.Root.ViewerPreferences = pikepdf.Dictionary(Duplex=pikepdf.Name.DuplexFlipLongEdge)
    book.save(target, min_version="1.7", stream_decode_level=pikepdf.StreamDecodeLevel.none)


def _share_resources(resources: Any, shared: dict[bytes, pikepdf.Object]) -> None:
    """Most sheets embed the same fonts and logo; the book keeps one of each."""
    holders = [(resources.XObject, name) for name in resources.get("/XObject", {})]
    for _, font in resources.get("/Font", {}).items():
        described = font.get("/DescendantFonts", [font])[0].get("/FontDescriptor", {})
        holders += [(described, name) for name in described if name.startswith("/FontFile")]
    for holder, name in holders:
        stream = holder[name]
        if stream.get("/Subtype") != "/Form":
            mask = stream.SMask.read_raw_bytes() if "/SMask" in stream else b""
            digest = hashlib.sha256(stream.read_raw_bytes() + mask).digest()
            holder[name] = shared.setdefault(digest, stream)
