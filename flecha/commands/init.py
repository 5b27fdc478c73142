from pathlib import Path
from typing import Annotated

import typer


def command(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Default: here.")] = Path(),
    language: Annotated[str, typer.Option(help="en or pt.")] = "en",
) -> None:
    """Write an assignment and a roster to edit."""
    from flecha.starter import ASSIGNMENT_FILE, ROSTER_FILE, starter_files, write_new

    files = starter_files("assignment", language, students=3)
    if (folder / ROSTER_FILE).exists():
        del files[ROSTER_FILE]
    write_new(folder, files)
    assignment = folder / ASSIGNMENT_FILE
    typer.echo(f"Edit {assignment} and put your class in {folder / ROSTER_FILE}.")
    typer.echo(f'Then run: flecha generate "{assignment}"')
