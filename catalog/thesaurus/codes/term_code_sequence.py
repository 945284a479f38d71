"""The arithmetic of term codes: which of them are in order, and how the gaps are filled.

A `file` is a list of codes in filing order, with None for each heading that needs one.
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
    """Write into the file as many of the (position, code) pairs as its order allows."""
    floors = _list_preceding_codes(file, default=-1)
    ceilings = _list_preceding_codes(file[::-1], default=_END)[::-1]
    positions = []
    codes = []
    for position, code in offered:
        if floors[position] < code < ceilings[position]:
            positions.append(position)
            codes.append(code)
    for index in _find_longest_increasing(codes):
        file[positions[index]] = codes[index]


def is_in_order(file: Sequence[int | None]) -> bool:
    codes = [code for code in file if code is not None]
    return codes == sorted(codes)


def choose_code_between(low: int | None, high: int | None, wish: int | None) -> int | None:
    """Return a code between two neighbours' codes, `wish` if it fits, or None if none does."""
    floor = low or 0
    ceiling = _END if high is None else high
    if wish is not None and floor < wish < ceiling:
        return wish
    gap = (ceiling - floor) // 2
    if high is None and low is not None:
        gap = min(gap, _GAP_AT_THE_END)
    if gap <= 0:
        return None
    return floor + gap


def fill_gaps(file: list[int | None], taken: Set[int]) -> None:
    """Number each empty position. Where a gap is full, the codes around it are spread out."""
    for start in range(len(file)):
        if file[start] is None:
            _fill_from(file, start, taken)


def _fill_from(file: list[int | None], start: int, taken: Set[int]) -> None:
    """Number the empty run that begins here, and widen the run until its codes have room."""
    stop = start
    widening = 1
    min_gap = 1
    while True:
        while stop < len(file) and file[stop] is None:
            stop += 1
        low, high = _get_bounds(file, start, stop)
        count = stop - start
        is_whole_file = count == len(file)
        gap = (high - low) // (count + 1)
        if gap >= min_gap or is_whole_file:
            codes = _space_codes(low, gap, count, taken)
            if codes[-1] < high:
                file[start:stop] = codes
                return
        if is_whole_file:
            raise Refusal("The vocabulary has more headings than seven digits can number.")
        start = max(start - widening, 0)
        stop = min(stop + widening, len(file))
        widening *= 2
        min_gap = min(_AMPLE_GAP, _END // (2 * len(file)) + 1)


def _get_bounds(file: list[int | None], start: int, stop: int) -> tuple[int, int]:
    """Return the codes just before and just after `file[start:stop]`."""
    low = 0
    high = _END
    if start > 0:
        low = file[start - 1] or 0
    if stop < len(file):
        high = file[stop] or 0
    return low, high


def _space_codes(low: int, gap: int, count: int, taken: Set[int]) -> list[int]:
    """Return `count` codes above `low`, `gap` apart, stepping over those that are taken."""
    codes = []
    code = low
    for step in range(1, count + 1):
        code = max(code + 1, low + step * gap)
        while code in taken:
            code += 1
        codes.append(code)
    return codes


def _list_preceding_codes(file: Sequence[int | None], default: int) -> list[int]:
    """Return for each position its own code, else the last one before it, else the default."""
    codes = []
    last_code = default
    for code in file:
        if code is not None:
            last_code = code
        codes.append(last_code)
    return codes


def _find_longest_increasing(codes: Sequence[int]) -> Iterable[int]:
    """Return the indexes of a longest strictly increasing subsequence."""
    if codes == sorted(set(codes)):
        return range(len(codes))
    # `tails[n]` is the index of the lowest code that ends a subsequence of n + 1 codes.
    tails: list[int] = []
    predecessors = {}
    for index, code in enumerate(codes):
        length = bisect_left(tails, code, key=codes.__getitem__)
        if length > 0:
            predecessors[index] = tails[length - 1]
        if length == len(tails):
            tails.append(index)
        else:
            tails[length] = index

    indexes = [tails[-1]]
    while indexes[-1] in predecessors:
        indexes.append(predecessors[indexes[-1]])
    return indexes
