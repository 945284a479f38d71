"""The arithmetic of term codes: which of them are in order, and how the gaps are filled.

A file is a list of codes in filing order, with None for each heading that needs one.
"""

from bisect import bisect_left
from collections.abc import Iterable, Sequence, Set

from catalog.errors import Refusal

HIGHEST_CODE = 9_999_999
_END = HIGHEST_CODE + 1
_AMPLE_GAP = 1_000
# Terms are often typed in alphabetical order, which must not halve the last gap each time.
_GAP_AT_THE_END = 20_000


def keep_in_order(file: list[int | None], offered: Iterable[tuple[int, int]]) -> None:
    """Write into the file as many of the (place, code) pairs as its order allows."""
    floors = _nearest_codes(file, -1)
    ceilings = _nearest_codes(file[::-1], _END)[::-1]
    fitting = [(place, code) for place, code in offered if floors[place] < code < ceilings[place]]
    for index in _longest_rise([code for _, code in fitting]):
        place, code = fitting[index]
        file[place] = code


def is_in_order(file: Sequence[int | None]) -> bool:
    codes = [code for code in file if code is not None]
    return codes == sorted(codes)


def choose_code_between(low: int | None, high: int | None, wish: int | None) -> int | None:
    """A code for one heading between its neighbours' codes. None if the gap is full."""
    floor, ceiling = low or 0, _END if high is None else high
    if wish is not None and floor < wish < ceiling:
        return wish
    gap = (ceiling - floor) // 2
    if high is None and low is not None:
        gap = min(gap, _GAP_AT_THE_END)
    return floor + gap if gap > 0 else None


def fill_gaps(file: list[int | None], taken: Set[int]) -> None:
    """Number each empty place. Where a gap is full, the codes around it are spread out."""
    for start in range(len(file)):
        if file[start] is None:
            _fill_from(file, start, taken)


def _fill_from(file: list[int | None], start: int, taken: Set[int]) -> None:
    stop, reach, least_gap = start, 1, 1
    while True:
        while stop < len(file) and file[stop] is None:
            stop += 1
        low = (file[start - 1] or 0) if start else 0
        high = (file[stop] or 0) if stop < len(file) else _END
        count, is_whole = stop - start, stop - start == len(file)
        gap = (high - low) // (count + 1)
        if gap >= least_gap or is_whole:
            codes = _spaced(low, gap, count, taken)
            if codes[-1] < high:
                file[start:stop] = codes
                return
        if is_whole:
            raise Refusal("The vocabulary has more headings than seven digits can number.")
        start, stop, reach = max(start - reach, 0), min(stop + reach, len(file)), reach * 2
        least_gap = min(_AMPLE_GAP, _END // (2 * len(file)) + 1)


def _spaced(low: int, gap: int, count: int, taken: Set[int]) -> list[int]:
    codes, code = [], low
    for step in range(1, count + 1):
        code = max(code + 1, low + step * gap)
        while code in taken:
            code += 1
        codes.append(code)
    return codes


def _nearest_codes(file: Sequence[int | None], code: int) -> list[int]:
    """For each place, its own code or else the last one before it."""
    return [code := code if each is None else each for each in file]


def _longest_rise(codes: Sequence[int]) -> Iterable[int]:
    """The indexes of a longest strictly increasing subsequence."""
    if codes == sorted(set(codes)):
        return range(len(codes))
    ends: list[int] = []
    before = []
    for index, code in enumerate(codes):
        length = bisect_left(ends, code, key=codes.__getitem__)
        before.append(ends[length - 1] if length else -1)
        ends[length : length + 1] = [index]
    rise = [ends[-1]]
    while before[rise[-1]] >= 0:
        rise.append(before[rise[-1]])
    return rise
