from pathlib import Path
from typing import Annotated

import typer


def command(
    name: Annotated[Path, typer.Argument(metavar="NAME", help="The file; .toml may be left off.")],
    source: Annotated[
        str | None,
        typer.Option("--from", metavar="ID", help="A bank problem, or a file, to start from."),
    ] = None,
) -> None:
    """Write a problem file to edit."""
    from flecha.new_problem import new_problem
    from generator.problem.locations import bank_files

    path = new_problem(name, source)
    typer.echo(f'Edit {path}. `flecha preview "{path}"` redraws it as you save.')
    typer.echo(f'Then run: flecha check "{path}"')
    if path.stem in bank_files():
        typer.echo(f"Note: '{path.stem}' alone means the bank's problem. Call yours '{path.name}'.")
