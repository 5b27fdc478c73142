"""The `flecha` command."""

import importlib
import io
import os
import pkgutil
import sys

import typer

from flecha import commands
from generator.errors import FlechaError

app = typer.Typer(
    help="Exercises in structural mechanics: one version per student, graded fairly.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.callback()(lambda: None)
for found in pkgutil.iter_modules(commands.__path__):
    app.command(found.name)(importlib.import_module(f"flecha.commands.{found.name}").command)


def main() -> None:
    # The matrices are small, and BLAS threads would only spin against the worker processes.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A Windows code page lacks many a name's letters.
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="flecha")
    except FlechaError as error:
        _fail(error)
    except OSError as error:
        message = f"{error.strerror or error}. Check the name, the permissions and the free space."
        _fail(FlechaError(message, error.filename or ""))


def _fail(error: FlechaError) -> None:
    print(error, file=sys.stderr)
    sys.exit(1)
