"""One line of a keyword-in-context index, marked as in Allen 1979, Figure 1.

Text that overruns one side wraps round into the room left on the other. There, `]` closes the
end of the text and `[` opens its start; `>` and `<` stand where the end or the start is cut.
"""

from catalog.reports.fixed_width import flush_left, flush_right, measure_width, take_end, take_start

GUTTER = "  "
_GAP = 2  # Between wrapped text and its neighbour.
_MIN_WRAP = 6  # Fewer characters than this tell the reader nothing.


def make_legend(noun: str) -> str:
    return f"A long {noun} wraps round: [ is its start and ] its end; < and > show where it is cut."


def format_kwic_line(before: str, onward: str, left_width: int, right_width: int) -> str:
    """Return one line with its context on both sides of the gutter.

    `onward` starts with the keyword, which stands first in the right-hand field.
    """
    before = before.rstrip()
    left_room = left_width - measure_width(before)
    right_room = right_width - measure_width(onward)

    if right_room < 0 and left_room >= _GAP + _MIN_WRAP:
        kept = _take_whole_words(onward, right_width)
        wrapped = _cut_end(onward[len(kept) :].lstrip() + "]", left_room - _GAP)
        left = flush_left(wrapped, left_room) + before
        right = kept
    elif left_room < 0 and right_room >= _GAP + _MIN_WRAP:
        kept = _take_whole_words(before[::-1], left_width)[::-1]
        wrapped = _cut_start("[" + before[: len(before) - len(kept)].rstrip(), right_room - _GAP)
        left = kept
        right = onward + flush_right(wrapped, right_room)
    else:
        left = _cut_start(before, left_width)
        right = _cut_end(onward, right_width)
    return flush_right(left, left_width) + GUTTER + flush_left(right, right_width)


def _take_whole_words(text: str, width: int) -> str:
    """Return the start that fits, ending between words where that wastes little.

    A chemical name has few spaces, and so breaks anywhere.
    """
    kept = take_start(text, width)
    space = text.rfind(" ", len(kept) * 3 // 4, len(kept) + 1)
    if space > 0:
        return kept[:space]
    return kept


def _cut_end(text: str, width: int) -> str:
    if measure_width(text) <= width:
        return text
    return take_start(text, width - 1) + ">"


def _cut_start(text: str, width: int) -> str:
    if measure_width(text) <= width:
        return text
    return "<" + take_end(text, width - 1)
