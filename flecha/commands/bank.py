from pathlib import Path
from typing import Annotated

import typer


def command(
    word: Annotated[
        str, typer.Argument(metavar="[WORD]", help="Look in ids, titles, tags and statements.")
    ] = "",
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    pdf: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write an illustrated catalogue here.")
    ] = None,
    language: Annotated[str, typer.Option(help="Of the titles and the catalogue.")] = "en",
) -> None:
    """List or search the problems that come with Flecha."""
    import json
    from dataclasses import asdict

    from generator.problem.search import search_bank
    from generator.wording import load_wording

    wording = load_wording(language)
    found = search_bank(word, wording)
    if pdf and found:
        from generator.files import write_whole
        from generator.output.printing import document_pdf
        from generator.pages.documents import catalogue_document
        from generator.problem.bank import find_problem

        catalogue = catalogue_document([find_problem(entry.id) for entry in found], wording)
        write_whole(pdf, document_pdf(catalogue, wording))
    if as_json:
        typer.echo(json.dumps([asdict(entry) for entry in found], indent=2))
    elif not found:
        typer.echo(f"No problem matches '{word}'. Run `flecha bank` to see them all.")
    elif pdf:
        typer.echo(f"{len(found)} problems in {pdf}")
    else:
        width = max(len(entry.id) for entry in found)
        typer.echo("\n".join(f"{entry.id:{width}}  {entry.title}" for entry in found))
