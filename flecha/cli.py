"""The `flecha` command."""

import importlib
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
    try:
        app()
    except FlechaError as error:
        print(error, file=sys.stderr)
        sys.exit(1)
