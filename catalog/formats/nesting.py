"""Refusing JSON and XML that is nested further than any real file."""

from typing import Any

from catalog import limits
from catalog.errors import BadFile


class JsonTooDeep(ValueError):
    msg = f"it is nested more than {limits.DEEPEST_JSON} deep"  # Named as in `JSONDecodeError`.


def shallow_json(value: Any) -> Any:
    """The decoded value, which is then safe to walk by recursion."""
    level = [value]
    for _ in range(limits.DEEPEST_JSON + 1):
        holders = [each for each in level if isinstance(each, dict | list)]
        if not holders:
            return value
        level = [
            part for each in holders for part in (each.values() if isinstance(each, dict) else each)
        ]
    raise JsonTooDeep


def json_fault(error: ValueError | RecursionError) -> str:
    """Why decoding failed, as the end of a sentence."""
    if isinstance(error, RecursionError):
        return JsonTooDeep.msg
    return getattr(error, "msg", "a number is too large")


def check_xml_depth(depth: int, line: int) -> None:
    if depth > limits.DEEPEST_XML:
        raise BadFile(f"The XML is nested more than {limits.DEEPEST_XML} deep.", line)
