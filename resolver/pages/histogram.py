"""Results by year, as a few periods that are wide enough to tap, each drawn as several bars."""

from collections.abc import Sequence
from typing import NamedTuple

from catalog.search.facet_counts import FacetValue
from catalog.search.url_state import SearchState

# Years in a period, and in each of its bars.
_SCALES = ((1, 1), (2, 1), (5, 1), (10, 2), (20, 4), (25, 5), (50, 10), (100, 20), (1000, 200))
_MOST_PERIODS = 10
# A bar of one record stays visible beside a bar of thousands.
_LEAST_HEIGHT = 4


class Period(NamedTuple):
    # A round year, for the axis.
    start: int
    first: int
    last: int
    total: int
    # Percentages of the tallest bar.
    heights: list[int]
    is_outside: bool
    state: SearchState

    @property
    def label(self) -> str:
        return span_of(self.first, self.last)

    @property
    def outline(self) -> str:
        """An SVG path, a unit wide for each bar."""
        return "".join(f"M{n}.08 100v-{height}h.84V100z" for n, height in enumerate(self.heights))


def span_of(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"


class Histogram(NamedTuple):
    first: int
    last: int
    periods: list[Period]


def histogram(years: Sequence[FacetValue], state: SearchState) -> Histogram | None:
    counts = {int(each.value): each.total for each in years if each.total}
    low, high = state.first_year or 0, 9999 if state.last_year is None else state.last_year
    # Choosing a period opens it, unless it is a single year or holds nothing.
    inside = {year: n for year, n in counts.items() if low <= year <= high}
    counts = inside if len(inside) > 1 else counts
    if not counts:
        return None
    first, last = min(counts), max(counts)
    length, step = next(s for s in _SCALES if last // s[0] - first // s[0] < _MOST_PERIODS)
    bars = {
        start: [
            sum(counts.get(year, 0) for year in range(bar, bar + step))
            for bar in range(start, start + length, step)
        ]
        for start in range(first - first % length, last + 1, length)
    }
    tallest = max(map(max, bars.values()))
    periods = []
    for start, totals in bars.items():
        begin, end = max(start, first), min(start + length - 1, last)
        heights = [n and max(round(100 * n / tallest), _LEAST_HEIGHT) for n in totals]
        is_outside = end < low or begin > high
        periods.append(
            Period(start, begin, end, sum(totals), heights, is_outside, state.between(begin, end))
        )
    return Histogram(first, last, periods)
