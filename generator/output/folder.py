"""Changing an output folder so that no failure, kill or second run leaves it in disagreement.

New files are made aside. Then those that they replace leave, the key is written, and the new
ones come in: at any moment a file may be missing, but none contradicts the key.
"""

import json
import shutil
import sqlite3
import tempfile
import time
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from generator.errors import FlechaError
from generator.files import write_whole

_STATE = ".flecha"
_PATIENCE = 120
"""Seconds to wait for another run."""


@dataclass(frozen=True)
class Revision:
    folder: Path
    drafts: Path
    """Where new files wait, under the names that they will have."""

    def made(self) -> dict[str, str]:
        """A digest of what each file was made from."""
        try:
            return dict(json.loads(self._record.read_bytes()))
        except (OSError, ValueError, TypeError):
            return {}

    def commit(
        self, outdated: Collection[str], made: Mapping[str, str], write_key: Callable[[], None]
    ) -> None:
        new = [p.relative_to(self.drafts).as_posix() for p in self.drafts.rglob("*") if p.is_file()]
        leaving = {*outdated, *new}
        before = self.made()
        write_whole(self._record, json.dumps({n: d for n, d in before.items() if n not in leaving}))
        aside = self.drafts.with_name("replaced")
        moved: list[str] = []
        try:
            for name in sorted(leaving):
                (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
                if (self.folder / name).is_dir():
                    raise FlechaError("is a folder. Move it away.", self.folder / name)
                if (self.folder / name).exists():
                    _move(self.folder / name, aside / name)
                    moved.append(name)
            write_key()
        except (FlechaError, OSError):
            for name in moved:
                _move(aside / name, self.folder / name)
            write_whole(self._record, json.dumps(before))
            raise
        for name in new:
            _move(self.drafts / name, self.folder / name)
        write_whole(self._record, json.dumps(made))

    @property
    def _record(self) -> Path:
        return self.folder / _STATE / "made.json"


@contextmanager
def revising(folder: Path) -> Iterator[Revision]:
    """Holds the folder against other runs. One that a failed first run made is removed."""
    state, is_new = folder / _STATE, not folder.exists()
    try:
        state.mkdir(parents=True, exist_ok=True)
        with _locked(state / "lock"):
            for left in state.glob("run-*"):
                shutil.rmtree(left, ignore_errors=True)
            with tempfile.TemporaryDirectory(
                None, "run-", state, ignore_cleanup_errors=True
            ) as run:
                Path(run, "new").mkdir()
                yield Revision(folder, Path(run, "new"))
    except OSError as error:
        raise FlechaError(
            f"cannot be written ({error.strerror}). Close it if another program has it open, "
            "or choose another folder with --out.",
            error.filename or folder,
        ) from None
    finally:
        if is_new and state.is_dir() and [*folder.iterdir(), *state.glob("run-*")] == [state]:
            shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """SQLite's lock works on every system, and goes with its process however that ends."""
    deadline = time.monotonic() + _PATIENCE
    with closing(sqlite3.connect(path, timeout=0.2, isolation_level=None)) as connection:
        while True:
            try:
                connection.execute("BEGIN EXCLUSIVE")
                break
            except sqlite3.Error as error:
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                    break  # Some network drives have no locks.
                if time.monotonic() > deadline:
                    message = "another `flecha generate` is writing here. Wait for it to end."
                    raise FlechaError(message, path.parent.parent) from None
        yield


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    source.replace(target)
