"""What the commands share on a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from generator.progress import Progress


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """One bar per stage, on standard error, and only where someone is watching."""
    from rich import progress
    from rich.console import Console

    columns = (*progress.Progress.get_default_columns()[:2], progress.MofNCompleteColumn())
    tasks: dict[str, progress.TaskID] = {}
    with progress.Progress(
        *columns, console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()
    ) as bars:

        def report(stage: str, done: int, total: int) -> None:
            if stage not in tasks:
                tasks[stage] = bars.add_task(stage)
            bars.update(tasks[stage], completed=done, total=total)

        yield report
