"""Decides whether a sheet's 3/5/1998 is the third of May or the fifth of March."""

from collections.abc import Iterable, Sequence

from catalog.formats.dates import DAY_FIRST
from catalog.formats.problems import Problem, error, warning
from catalog.formats.text import words

# Words of headers in Portuguese and Spanish, whose writers put the day first.
_DAY_FIRST_WORDS = frozenset(
    {"data", "dt", "fecha", "ano", "tipo", "numero", "titulo", "ementa", "editora", "autor"}
    | {"publicacao", "lancamento", "assinatura", "defesa", "autoridade", "nome"}
)


class DateOrder:
    """Gathers the evidence of a sheet's date columns, by position."""

    def __init__(self) -> None:
        self._day_first: set[int] = set()
        # Each with the first value that shows it.
        self._month_first: dict[int, str] = {}
        self._either: dict[int, str] = {}
        # Brazilian programs write 03/05/1998, and American ones 3/5/1998.
        self._unpadded = False

    def see(self, position: int, text: str) -> None:
        """Note what one cell of the column at `position` shows about the order."""
        if not (date := DAY_FIRST.match(text)):
            return
        first, second = int(date[1]), int(date[2])
        if second <= 12 < first <= 31:
            self._day_first.add(position)
        elif first <= 12 < second <= 31:
            self._month_first.setdefault(position, text)
        # Nobody writes the month first with full stops, or as an ordinal.
        elif first != second and max(first, second) <= 12 and text[date.end(1)] in "/-":
            self._either.setdefault(position, text)
            self._unpadded = self._unpadded or len(date[1] + date[2]) < 4

    def month_first(self) -> dict[int, str]:
        """Return the month-first columns, each with a value that proves it.

        A column that proves nothing follows the others.
        """
        proven = {p: text for p, text in self._month_first.items() if p not in self._day_first}
        if proven and not self._day_first:
            return dict.fromkeys(self._either, next(iter(proven.values()))) | proven
        return proven

    def doubts(self, headers: Sequence[str]) -> list[Problem]:
        """Return one warning, if dates were read day first and nothing says that they are."""
        if self._day_first and not self._month_first:
            return []
        settled = self.month_first().keys() | (self._day_first - self._month_first.keys())
        doubtful = [position for position in self._either if position not in settled]
        usual = not (self._unpadded or self._month_first) and _is_day_first_language(headers)
        if usual or not doubtful:
            return []
        return [
            warning(
                "date-ambiguous",
                "date",
                "Dates such as “{value}” in the column “{column}” were read as day/month/year. "
                "If the month comes first, import again and say so (--dates mdy); --dates dmy "
                "confirms this reading.",
                value=self._either[doubtful[0]],
                column=headers[doubtful[0]],
            )
        ]


def _is_day_first_language(headers: Iterable[str]) -> bool:
    found = (word for header in headers for word in words(header))
    return any(word in _DAY_FIRST_WORDS or word.startswith("data") for word in found)


def put_day_first(text: str, problems: list[Problem]) -> str:
    """Rewrite a month-first date as day/month/year, or add an error to `problems`."""
    date = DAY_FIRST.match(text)
    if date and int(date[2]) <= 12 < int(date[1]):
        problems.append(
            error(
                "date-order",
                "date",
                "“{value}” cannot be month/day/year. Correct it, or read the file's dates day "
                "first (--dates dmy).",
                value=text,
            )
        )
        return text
    return f"{date[2]}/{date[1]}/{date[3]}{text[date.end() :]}" if date else text
