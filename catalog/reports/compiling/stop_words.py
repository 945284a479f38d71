"""Words that make no useful entry in an index of titles."""

from catalog import words
from catalog.thesaurus.word_lists import Additions, WordListFamily, load_word_lists

FAMILY_NAME = "titles"

_WORDS = """
    about above across after against all along also although am among an and another any are
    around as at be because been before being below between both but by can could did do does
    during each either for from had has have he her here his how however if in into is it its
    may more most must neither no nor not of off on only onto or other our out over per same
    shall she should since so some such than that the their them then there these they this
    those through thus to too toward towards under until up upon using versus very via vs was we
    were what when where whether which while who whom whose why will with within without would
    yet you your
"""
# Words that also name a subject stay keywords, such as Hebrew עם, “with” and “a people”.
_HEBREW_WORDS = "של על את אל או בין לפי אצל ללא כי גם זה זו לאחר לפני באמצעות"
_ARABIC_WORDS = "في من على إلى الى عن مع بين أو عند حول خلال هذا هذه التي الذي باستخدام"
_HINDI_WORDS = "का की के को में से पर और या ने है हैं एक लिए तथा एवं द्वारा"
BUILT_IN = frozenset(
    map(words.match_key, f"{_WORDS} {_HEBREW_WORDS} {_ARABIC_WORDS} {_HINDI_WORDS}".split())
)


def get_stop_words() -> frozenset[str]:
    """Return the match keys of the stop words, with the curators' changes."""
    return load_word_lists(FAMILY_NAME)


def _apply_additions(additions: Additions) -> frozenset[str]:
    added_words = _read_match_keys(additions, "stop_words")
    kept_words = _read_match_keys(additions, "kept_words")
    return (BUILT_IN | added_words) - kept_words


def _read_match_keys(additions: Additions, list_name: str) -> set[str]:
    text = " ".join(additions.get(list_name, ()))
    return set(map(words.match_key, text.replace(",", " ").split()))


FAMILY = WordListFamily(
    "Stop words in titles",
    lambda: {
        "stop_words": "More words to leave out of the KWIC index of titles",
        "kept_words": "Built-in stop words to index after all, such as “who” or “out”",
    },
    _apply_additions,
    is_chemical=False,
)
