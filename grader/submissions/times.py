"""When each row of a table was sent."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

from generator.errors import FlechaError
from generator.tables.headings import Headings
from generator.tables.table import Table
from grader.notices import Notice
from grader.submissions.timestamps import read_timestamp

Times = Sequence[datetime | None]

HEADINGS = Headings(
    {
        "sent": "timestamp, time stamp, carimbo de data/hora, carimbo de data e hora, completion "
        "time, hora de conclusão, completed, completed on, completo, concluído, concluída, "
        "concluído em, submitted, submitted at, submitted on, submission time, submission date, "
        "time submitted, date submitted, sent, sent at, enviado, enviado em, data de envio, "
        "data de entrega, entregue em, date and time, date/time, data/hora, data e hora, when",
        "date": "date, data, dia",
        "time": "time, hora, horário",
        "edited": "last modified time, hora da última modificação",
    }
)


def row_times(table: Table, due: datetime | None, notices: list[Notice]) -> Times:
    """Times that name no zone are taken in that of the due date."""
    texts = _texts(table)
    zone = (due or datetime.now(UTC).astimezone()).tzinfo or UTC
    by_day, by_month = (
        [read_timestamp(text, day_first, zone) if text else None for text in texts]
        for day_first in (True, False)
    )
    whole = [t for t in (by_day, by_month) if all(map(_is_read, texts, t))]
    if not whole:
        if due:
            raise _unreadable(table, texts, by_day, by_month)
        return [None] * len(texts)
    if len(whole) == 1 or by_day == by_month:
        return whole[0]

    index = next(i for i, time in enumerate(by_day) if time != by_month[i])
    near, far = sorted(whole, key=lambda times: _spread(times, due))
    if _effect(near, due) == _effect(far, due):
        return near
    if 2 * _spread(near, due) >= _spread(far, due):
        raise FlechaError(
            f"'{texts[index]}' may be day/month or month/day, and that decides which answers "
            "count. Format the column as year-month-day, or save the sheet as .xlsx.",
            table.file,
            table.place(table.rows[index]),
        )
    fields = {"text": texts[index], "time": near[index]}
    notices.append(Notice("file", "date_order", fields, file=table.file))
    return near


def _texts(table: Table) -> list[str]:
    sent, date, time, edited = (
        HEADINGS.columns(table.header, meaning)[:1]
        for meaning in ("sent", "date", "time", "edited")
    )

    def text(cells: list[str]) -> str:
        # An answer edited after it was sent is as late as its edit.
        for columns in (edited, sent, date and date + time):
            joined = " ".join(cells[column] for column in columns).strip("- ")
            if joined:
                return joined
        return ""

    # A remark under the table has no answers to be late with.
    return [text(row.cells) if sum(map(bool, row.cells)) > 1 else "" for row in table.rows]


def _is_read(text: str, time: datetime | None) -> bool:
    return bool(time or not text)


def _spread(times: Times, due: datetime | None) -> timedelta:
    """A class answers within days of each other and of the due date, not months."""
    known = [time for time in (*times, due) if time]
    return max(known) - min(known)


def _effect(times: Times, due: datetime | None) -> list[tuple[int, bool]]:
    """All that grading takes from the times: their order, and which are late."""
    timed = sorted((time, index) for index, time in enumerate(times) if time)
    return [(index, bool(due and time > due)) for time, index in timed]


def _unreadable(table: Table, texts: list[str], *readings: Times) -> FlechaError:
    best = max(readings, key=lambda times: sum(map(bool, times)))
    index = next(i for i, text in enumerate(texts) if not _is_read(text, best[i]))
    return FlechaError(
        f"'{texts[index][:60]}' is not a date and time like the others, so it may be late or not. "
        "Write it as 2027-03-10 14:05, or rename the column to have it ignored.",
        table.file,
        table.place(table.rows[index]),
    )
