"""Starting a problem file from the skeleton or from another problem."""

import os
from pathlib import Path

from generator.errors import FlechaError
from generator.files import parse_toml, read_bytes, read_text, write_whole
from generator.problem.locations import problem_path
from generator.resources import TEMPLATES

_SKELETON = TEMPLATES / "starter" / "problem.toml"


def new_problem(name: Path, source: str | None) -> Path:
    if name.name in ("", "..", ".toml"):
        raise FlechaError("is not a name for a problem. Give one, as in my-beam.", name)
    path = name if name.suffix.lower() == ".toml" else name.with_name(f"{name.name}.toml")
    if os.path.lexists(path):
        raise FlechaError("is already there. Choose another name, or move it.", path)
    original = problem_path(source) if source else _SKELETON
    text = read_text(original)
    figure = parse_toml(text, original).get("figure")
    if isinstance(figure, str) and not os.path.lexists(path.parent / figure):
        write_whole(path.parent / figure, read_bytes(original.parent / figure))
    write_whole(path, text)
    return path
