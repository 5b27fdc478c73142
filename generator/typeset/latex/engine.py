"""pdflatex. One run sets many documents, since loading the preamble is most of its time."""

import io
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

from generator.errors import FlechaError
from generator.typeset.latex.scenes import scene_picture
from generator.typeset.latex.writer import LatexSource, whole_file
from generator.typeset.typst.engine import Files

_SECONDS = 120
"""Allowed for each document."""
_ALONE = r"""\begingroup
%s
\clearpage\endgroup\setcounter{page}{1}\typeout{flecha-pages=\the\ReadonlyShipoutCounter}
"""


def find_pdflatex() -> str:
    program = shutil.which("pdflatex")
    if not program:
        raise FlechaError(
            "pdflatex is not installed. Install TeX Live or MiKTeX, or use `--engine typst`, "
            "which needs nothing else."
        )
    return program


def compile_latex(sources: Sequence[LatexSource]) -> list[bytes]:
    """A PDF for each source. They share the first one's preamble."""
    files = {name: data for source in sources for name, data in source.files.items()}
    body = "".join(_ALONE % source.body(scene_picture) for source in sources)
    pdf, log = _run(whole_file(sources[0].preamble, body), files, _SECONDS * len(sources))
    if len(sources) == 1:
        return [pdf]
    ends = [int(count) for count in re.findall(r"^flecha-pages=(\d+)$", log, re.M)]
    if len(ends) != len(sources):
        return [pdf for source in sources for pdf in compile_latex([source])]
    return _split(pdf, ends)


def _run(text: str, files: Files, seconds: int) -> tuple[bytes, str]:
    options = ("-interaction=batchmode", "-halt-on-error", "-no-shell-escape")
    with tempfile.TemporaryDirectory(prefix="flecha-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        for file, data in {**files, "pages.tex": text.encode()}.items():
            (folder / file).write_bytes(data)
        try:
            run = subprocess.run(
                (find_pdflatex(), *options, "pages.tex"),
                cwd=folder,
                env=os.environ | {"max_print_line": "500"},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=seconds,
            )
        except subprocess.TimeoutExpired:
            raise FlechaError("pdflatex did not finish.") from None
        except OSError as error:
            raise FlechaError(f"pdflatex does not start ({error.strerror}).") from None
        log, pdf = folder / "pages.log", folder / "pages.pdf"
        said = log.read_text("utf-8", "replace") if log.exists() else ""
        if run.returncode or not pdf.exists():
            raise FlechaError(_complaint(said or run.stderr.decode(errors="replace")))
        return pdf.read_bytes(), said


def _complaint(log: str) -> str:
    if missing := re.search(r"File `(\S+\.(?:sty|cls|def))' not found", log):
        return (
            f"pdflatex lacks {missing[1]}. Install it (on Debian: texlive-latex-recommended, "
            "texlive-pictures and lmodern), or use `--engine typst`."
        )
    error, line = re.search(r"^! ?(.*?)\.?$", log, re.M), re.search(r"^l\.\d+ (.+)", log, re.M)
    place = f" at `{line[1].strip()}`" if line else ""
    return f"pdflatex stopped{place}: {error[1] if error else log[-200:].strip()}."


def _split(pdf: bytes, ends: Sequence[int]) -> list[bytes]:
    import pikepdf

    parts = []
    with pikepdf.open(io.BytesIO(pdf)) as whole:
        pages = list(whole.pages)
        for start, end in pairwise((0, *ends)):
            part, saved = pikepdf.new(), io.BytesIO()
            part.pages.extend(pages[start:end])
            part.save(saved, min_version=whole.pdf_version, fix_metadata_version=False)
            parts.append(saved.getvalue())
    return parts
