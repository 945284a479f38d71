"""Languages as tags and column names give them: `French`, `FRE` or `fr`."""

import re

_CODE = re.compile(r"[A-Za-z]{2,3}(-[A-Za-z0-9]{1,8}){0,3}")
_NAMES = {
    "ar": "arabic ara",
    "ca": "catalan",
    "cs": "czech cze ces",
    "cy": "welsh wel cym",
    "da": "danish dan",
    "de": "german deutsch ger deu",
    "el": "greek gre ell",
    "en": "english anglais eng",
    "es": "spanish español spa",
    "fi": "finnish fin",
    "fr": "french français fre fra",
    "hu": "hungarian hun",
    "it": "italian italiano ita",
    "ja": "japanese jpn",
    "ko": "korean kor",
    "la": "latin",
    "nl": "dutch nederlands dut nld",
    "no": "norwegian nor",
    "pl": "polish pol",
    "pt": "portuguese português por",
    "ro": "romanian rum ron",
    "ru": "russian rus",
    "sv": "swedish svenska swe",
    "tr": "turkish tur",
    "uk": "ukrainian ukr",
    "zh": "chinese chi zho",
}
_BY_NAME = {name: code for code, names in _NAMES.items() for name in (code, *names.split())}


def find_common_language(name: str) -> str:
    """For where a word might as well be something else. Empty if it is not a common language."""
    return _BY_NAME.get(name.lower(), "")


def parse_language(name: str) -> str:
    """For where only a language can stand: any well-formed code will do."""
    return find_common_language(name) or (name if _CODE.fullmatch(name) else "")
