from pathlib import Path
from typing import Annotated

import typer


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The assignment's output folder.")],
    host: Annotated[
        str, typer.Option(help="The address to listen on; 0.0.0.0 for the whole network.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
    url: Annotated[
        str | None,
        typer.Option(help="The address that students reach, such as https://example.edu/flecha."),
    ] = None,
    new_link: Annotated[
        list[str] | None,
        typer.Option(metavar="ID", help="Replace this student's link (or `all`), and stop."),
    ] = None,
    new_instructor_link: Annotated[
        bool, typer.Option("--new-instructor-link", help="Replace your own link, and stop.")
    ] = False,
) -> None:
    """Serve the students' answer pages, each under a private link."""
    from flecha.web.serving import reissue, serve

    if new_link or new_instructor_link:
        reissue(folder, new_link or [], new_instructor_link, typer.echo)
    else:
        serve(folder, host, port, url, typer.echo)
