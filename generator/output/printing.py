"""Documents into PDF and LaTeX files: one, or many on all cores."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Literal

from generator.errors import FlechaError
from generator.files import write_whole
from generator.output.workers import core_count, share
from generator.progress import Progress
from generator.typeset.document import Document
from generator.typeset.latex.engine import compile_latex, find_pdflatex
from generator.typeset.latex.writer import LatexSource, document_latex
from generator.typeset.page_templates import forget_templates
from generator.typeset.typst.engine import compile_typst
from generator.typeset.typst.writer import document_typst
from generator.wording import Wording

Engine = Literal["typst", "latex"]

_WORTH_A_PROCESS = {"typst": 24, "latex": 8}
"""Fewer documents than this take less time than starting a worker."""
_LARGEST_BATCH = {"typst": 8, "latex": 50}


@dataclass(frozen=True)
class Job:
    build: Callable[[], Document]
    """It may run in another process, so it should pickle, and be small."""
    pdf: Path | None = None
    tex: Path | None = None


def document_pdf(document: Document, wording: Wording, engine: Engine = "typst") -> bytes:
    if engine == "latex":
        return _latex_pdfs([document_latex(document, wording)], wording)[0]
    source, files = document_typst(document, wording)
    try:
        return compile_typst(source, files)
    except FlechaError as error:
        raise _blamed(error, wording, engine) from None


def print_documents(
    jobs: Sequence[Job],
    wording: Wording,
    engine: Engine = "typst",
    progress: Progress | None = None,
    stage: str = "Typesetting",
) -> None:
    forget_templates()
    if not any(job.pdf for job in jobs):
        engine = "typst"
    if engine == "latex":
        find_pdflatex()
    processes = max(1, min(core_count(), len(jobs) // _WORTH_A_PROCESS[engine]))
    rounds = math.ceil(len(jobs) / processes / _LARGEST_BATCH[engine])
    size = math.ceil(len(jobs) / (processes * rounds)) if jobs else 1
    batches = (jobs[start : start + size] for start in range(0, len(jobs), size))

    def report(done: int) -> None:
        if progress and jobs:
            progress(stage, done, len(jobs))

    report(0)
    share([partial(_print, batch, wording, engine) for batch in batches], processes, report)


def _print(jobs: Sequence[Job], wording: Wording, engine: Engine) -> int:
    for_latex: dict[Path, LatexSource] = {}
    for job in jobs:
        document = job.build()
        if job.tex or engine == "latex":
            source = document_latex(document, wording)
            if job.tex:
                _write_source(source, job.tex)
            if job.pdf and engine == "latex":
                for_latex[job.pdf] = source
        if job.pdf and engine == "typst":
            write_whole(job.pdf, document_pdf(document, wording))
    if for_latex:
        for path, pdf in zip(for_latex, _latex_pdfs([*for_latex.values()], wording), strict=True):
            write_whole(path, pdf)
    return len(jobs)


def _write_source(source: LatexSource, path: Path) -> None:
    for name, data in source.files.items():
        if not path.with_name(name).exists():
            write_whole(path.with_name(name), data)
    write_whole(path, source.text)


def _latex_pdfs(sources: Sequence[LatexSource], wording: Wording) -> list[bytes]:
    find_pdflatex()
    try:
        return compile_latex(sources)
    except FlechaError as error:
        raise _blamed(error, wording, "latex") from None


def _blamed(error: FlechaError, wording: Wording, engine: Engine) -> FlechaError:
    """All text and mathematics is escaped, so an engine stops only at a template of one's own."""
    if wording.templates and (own := wording.templates / engine).is_dir():
        return FlechaError(f"{error.message} Mend the templates here, or remove them.", own)
    return error
