"""Languages as tags and column names give them: `French`, `FRE` or `fr`."""

import re

LANGUAGE_CODE = re.compile(r"[A-Za-z]{2,3}(-[A-Za-z0-9]{1,8}){0,3}")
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
    """Return the code of a common language, or "". For words that might be something else."""
    return _BY_NAME.get(name.lower(), "")


def parse_language(name: str) -> str:
    """Return the code of a language, or "". Any well-formed code is taken as it is."""
    if code := find_common_language(name):
        return code
    if LANGUAGE_CODE.fullmatch(name):
        return name
    return ""


def spell_languages(written: str) -> list[str]:
    """Return the two-letter code of each common language in a text such as "eng; French"."""
    codes = []
    for name in re.split("[;,/]", written):
        without_region = re.split("[-_(]", name)[0].strip()
        if code := find_common_language(without_region):
            codes.append(code)
    return codes
