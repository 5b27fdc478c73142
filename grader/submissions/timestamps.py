"""Reading one timestamp, as forms, platforms and spreadsheets write it."""

import re
from contextlib import suppress
from datetime import UTC, datetime, timedelta, timezone, tzinfo

from generator.tables.headings import folded

_MONTH_NAMES = "jan,feb fev,mar,apr abr,may mai,jun,jul,aug ago,sep set,oct out,nov,dec dez"
_MONTHS = {name: n for n, names in enumerate(_MONTH_NAMES.split(","), 1) for name in names.split()}
# Hours from UTC. Abbreviations that several zones share, such as IST and AMT, are left out.
_ZONES = {
    **dict.fromkeys(("Z", "UTC", "GMT", "WET"), 0),
    **dict.fromkeys(("WEST", "BST", "CET", "WAT"), 1),
    **dict.fromkeys(("CEST", "EET", "CAT", "SAST"), 2),
    "EEST": 3,
    "JST": 9,
    "AEST": 10,
    "AEDT": 11,
    "NZST": 12,
    "NZDT": 13,
    "BRST": -2,
    "BRT": -3,
    "ART": -3,
    "EDT": -4,
    "EST": -5,
    "CDT": -5,
    "CST": -6,
    "MDT": -6,
    "MST": -7,
    "PDT": -7,
    "PST": -8,
    "AKDT": -8,
    "AKST": -9,
    "HST": -10,
}
_CLOCK = re.compile(
    r"(?<!\d)(?P<hour>\d{1,2})[:h](?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?"
    r"\s*(?:(?P<half>[ap]\.? ?m\b\.?|da \w+|meio-dia)|(?:min|h)\b)?"
    r"\s*(?P<zone>[A-Z]{1,5}(?![a-z]))?"
    r"\s*(?:(?P<sign>[-+−])(?P<hours>\d{1,2}):?(?P<minutes>\d\d)?\b)?",
    re.IGNORECASE,
)
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)


def read_timestamp(text: str, day_first: bool, zone: tzinfo) -> datetime | None:
    """None if it is no date in that order of day and month. `zone` serves where it names none."""
    if len(text) > 100:
        return None
    if re.fullmatch(r"[4-7]\d{4}([.,]\d+)?", text):
        seconds = round(float(text.replace(",", ".")) * 86400)
        return (_SPREADSHEET_EPOCH + timedelta(seconds=seconds)).replace(tzinfo=zone)
    if re.fullmatch(r"[12]\d{9}(\d{3})?", text):
        return datetime.fromtimestamp(int(text[:10]), UTC)
    clock = _CLOCK.search(re.sub(r"(?<=\d)T(?=\d)", " ", text))
    date = _date(text[: clock.start()] + " " + text[clock.end() :] if clock else text, day_first)
    if date:
        with suppress(ValueError, OverflowError):
            if not clock:
                return datetime(*date, tzinfo=zone) if ":" not in text else None
            return datetime(*date, *_time(clock), tzinfo=_zone(clock) or zone)
    return None


def _date(text: str, day_first: bool) -> tuple[int, int, int] | None:
    numbers = re.findall(r"[0-9]+", text)
    # The last such word: a weekday before it may look like a month.
    month = [_MONTHS[w[:3]] for w in re.findall("[a-z]+", folded(text)) if w[:3] in _MONTHS][-1:]
    if month and len(numbers) == 2:
        day, year = sorted(numbers, key=len)
        return _year(year), month[0], int(day)
    if len(numbers) != 3:
        return None
    first, second, third = map(int, numbers)
    if len(numbers[0]) == 4:
        return _year(numbers[0]), second, third
    year = numbers[2]
    return (_year(year), second, first) if day_first else (_year(year), first, second)


def _year(digits: str) -> int:
    """Zero, which no date has, for one far from any course."""
    year = int(digits) + (2000 if len(digits) == 2 else 0)
    return year if 1970 < year < 2200 else 0


def _time(clock: re.Match[str]) -> tuple[int, int, int]:
    hour = int(clock["hour"])
    if clock["half"] and hour <= 12:
        half = folded(clock["half"])
        morning = half.startswith(("a", "da ma")) or (half, hour) == ("da noite", 12)
        hour = hour % 12 + (0 if morning else 12)
    return hour, int(clock["minute"]), int(clock["second"] or 0)


def _zone(clock: re.Match[str]) -> tzinfo | None:
    if clock["sign"]:
        offset = timedelta(hours=int(clock["hours"]), minutes=int(clock["minutes"] or 0))
        return timezone(offset if clock["sign"] == "+" else -offset)
    hours = _ZONES.get((clock["zone"] or "").upper())
    return None if hours is None else timezone(timedelta(hours=hours))
