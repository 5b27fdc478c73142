"""Directions in words, in English and Portuguese."""

import re

from grader.reading.unreadable import Unreadable

_TOWARDS = r"(?:(?:para|pra|p/|p\.|a|to|towards?) ?(?:a |the )?)?"
_SENSE = r"(?:(?:no |em )?sentido )?"
_PULLED = r"(?:tension|tracao|traciona(?:ndo)?) (?:(?:at|on|in|the|nas?|em|as?|fibras?) )*"
# Longer phrases come before those that they contain.
_WORDS = {
    "sagging": rf"sagging|{_PULLED}(?:bottom|baixo|embaixo|inferior(?:es)?)(?: fib(?:re|er)s?)?",
    "hogging": rf"hogging|{_PULLED}(?:top|cima|superior(?:es)?)(?: fib(?:re|er)s?)?",
    "counterclockwise": rf"(?:counter|anti)[- ]?clock[- ]?wise|[ca]cw|{_SENSE}anti[- ]?h?orari[oa]",
    "clockwise": rf"clock[- ]?wise|cw|{_SENSE}horari[oa]",
    "down": rf"down(?:wards?)?|(?:de cima )?{_TOWARDS}baixo|descendente|desce",
    "up": rf"up(?:wards?)?|(?:de baixo )?{_TOWARDS}cima|ascendente|sobe",
    "left": rf"{_TOWARDS}(?:left(?:wards?)?|esquerda)",
    "right": rf"{_TOWARDS}(?:right(?:wards?)?|direita)",
    "toward": r"towards?(?: the (?:reader|viewer))?|out of the (?:page|plane)"
    r"|(?:saindo|para fora) d[oa] (?:plano|pagina|folha)",
    "away": r"away(?: from the (?:reader|viewer))?|into the (?:page|plane)"
    r"|(?:entrando n|para dentro d)[oa] (?:plano|pagina|folha)",
    "tension": r"(?:(?:in|de|em) )?(?:tension|tensile|trac?cao|tracionad[oa])",
    "compression": r"(?:(?:in|de|em) )?(?:compression|compressive|compressao|comprimid[oa])",
}
_SIGNS = {
    **dict.fromkeys("↓⬇⇩", "down"),
    **dict.fromkeys("↑⬆⇧", "up"),
    **dict.fromkeys("←⬅⇦", "left"),
    **dict.fromkeys("→➡⇨", "right"),
    **dict.fromkeys("↻⟳↷", "clockwise"),
    **dict.fromkeys("↺⟲↶", "counterclockwise"),
}
_DIRECTION = re.compile(
    r"(?:, ?)?\(?(?:(?<![a-z])(?:"
    + "|".join(f"(?P<{name}>{words})" for name, words in _WORDS.items())
    + rf")(?![a-z])|(?P<sign>[{''.join(_SIGNS)}]))\)?",
    re.IGNORECASE,
)
_INITIAL = re.compile(r"(?: ?\(([TCtc])\)|(?<=[A-Za-z]) ([TC]))$")
_WORDY = re.compile(rf"(?i)[a-z]{{4}}|up|cw|[ (][tc]\b|[{''.join(_SIGNS)}]")
"""Spares most answers the long search above."""
_STRAIGHT = (("up", "down"), ("left", "right"), ("toward", "away"))
_AXES = (
    *_STRAIGHT,
    ("clockwise", "counterclockwise"),
    ("tension", "compression"),
    ("sagging", "hogging"),
)
_AXIS = {direction: axis for axis in _AXES for direction in axis}


def split_direction(text: str, initials: bool = True) -> tuple[str, str | None]:
    """The text without its direction, and that direction. `initials` are a final T or C."""
    if not _WORDY.search(text):
        return text, None
    named = {_SIGNS.get(m["sign"]) or m.lastgroup for m in _DIRECTION.finditer(text)}
    if len(named) > 1:
        raise Unreadable("several")
    if named:
        return _DIRECTION.sub("", text).strip(), named.pop()
    if initials and (initial := _INITIAL.search(text)):
        pulled = (initial[1] or initial[2]) in "Tt"
        return text[: initial.start()], "tension" if pulled else "compression"
    return text, None


def sign_of(direction: str | None, positive: str | None) -> int:
    """The sign that a direction gives, or 0 where it says nothing about this part's."""
    if direction is None or positive not in _AXIS:
        return 0
    if direction in _AXIS[positive]:
        return 1 if direction == positive else -1
    if _AXIS[direction] in _STRAIGHT and _AXIS[positive] in _STRAIGHT:
        raise Unreadable("direction")
    return 0
