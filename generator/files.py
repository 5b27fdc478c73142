"""Reading and writing files so that nothing is misread or left half written."""

import codecs
import os
import re
import tomllib
from decimal import Decimal
from pathlib import Path
from typing import Any

from generator.errors import FlechaError

_COMMENT_OR_STRING = re.compile(
    r"#[^\n]*|'''.*?'{3,5}|'[^']*'" r'|"""(?:\\.|[^\\])*?"{3,5}|"(?:\\.|[^"\\])*"', re.S
)
_LATEX_AS_ESCAPE = re.compile(r"(?<!\\)(?:\\\\)*(\\(?:[bfrt][a-z]+|n(?:u|eq?|abla|ot)(?![a-z])))")
_SINGLE_QUOTES = "Put text with backslashes (LaTeX, Windows paths) in 'single quotes'."


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise FlechaError("there is no such file. Check its name and folder.", path) from None
    except OSError as error:
        raise FlechaError(
            f"cannot be read ({error.strerror}). Name a readable file.", path
        ) from None


def read_text(path: Path) -> str:
    """The text of a file as any editor saves it: UTF-8, marked UTF-16, or Windows-1252."""
    data = read_bytes(path)
    marked = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ("utf-16",) if marked else ("utf-8-sig", "cp1252"):
        try:
            return re.sub(r"\r\n?", "\n", data.decode(encoding))
        except UnicodeDecodeError:
            continue
    raise FlechaError("is not text in a known encoding. Save it as UTF-8.", path)


def parse_toml(text: str, file: str | Path) -> dict[str, Any]:
    """TOML with its decimals kept exact."""
    try:
        data = tomllib.loads(text, parse_float=Decimal)
    except RecursionError:
        raise FlechaError("brackets are nested too deeply. Flatten them.", file) from None
    except ValueError as error:
        fault, _, place = str(error).partition(" (at ")
        line = re.match(r"line (\d+)", place)
        shown = text.split("\n")[int(line[1]) - 1].strip()[:100] if line else ""
        message = f"this is not valid TOML ({fault}). {_toml_mend(fault, shown)}"
        raise FlechaError(message + (f"\n    {shown}" if shown else ""), file, place[:-1]) from None
    _refuse_latex_as_escapes(text, file)
    return data


def _refuse_latex_as_escapes(text: str, file: str | Path) -> None:
    r"""TOML takes "$\theta$" for a tab and "heta", and says nothing."""
    for token in _COMMENT_OR_STRING.finditer(text):
        is_maths = token[0].startswith('"') and "$" in token[0]
        if is_maths and (found := _LATEX_AS_ESCAPE.search(token[0], token[0].index("$"))):
            line = text.count("\n", 0, token.start() + found.start()) + 1
            message = f"between double quotes, {found[1]} loses its backslash. {_SINGLE_QUOTES}"
            raise FlechaError(message, file, f"line {line}")


def _toml_mend(fault: str, line: str) -> str:
    if "\\" in line:
        return _SINGLE_QUOTES
    if re.search("[“”‘’]", line):
        return 'Use straight "quotes", not curly ones.'
    if re.search(r"=\s*-?\d+,\d", line):
        return "Write decimals with a point, as in 2.5."
    if re.match(r"\[+ask\]", line):
        return "Start each part with [[ask]], in double brackets."
    if "overwrite" in fault or "twice" in fault or "Duplicate" in fault:
        return "Give each key once."
    return 'Put names and expressions in "quotes", commas between items, and close each bracket.'


def write_whole(path: Path, content: bytes | str) -> None:
    """Replace a file in one step, so that an interruption leaves the old one."""
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(content.encode() if isinstance(content, str) else content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise FlechaError(
            f"cannot be written ({error.strerror}). Close it if another program has it open, "
            "or choose another place.",
            path,
        ) from None
