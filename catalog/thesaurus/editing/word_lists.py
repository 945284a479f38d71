"""Saves the curators' additions to the word lists."""

from django.db import transaction

from catalog.accounts.models import User
from catalog.thesaurus import filing
from catalog.thesaurus.editing.derived import refile_section
from catalog.thesaurus.history import record_without_undo
from catalog.thesaurus.models import Section, WordList
from catalog.thesaurus.signals import word_lists_changed
from catalog.thesaurus.word_lists import FAMILIES, load_word_lists, split_lines


@transaction.atomic
def save_additions(family: str, additions: dict[str, str], actor: User | None) -> bool:
    """Store the additions to one family's lists, and return whether anything changed.

    A bad line is refused, and then nothing is stored.
    """
    stored = dict(WordList.objects.values_list("name", "additions"))
    has_changed = False
    for name, typed in additions.items():
        full_name = f"{family}.{name}"
        text = "\n".join(split_lines(typed))
        if text != stored.get(full_name, ""):
            WordList.objects.update_or_create(name=full_name, defaults={"additions": text})
            has_changed = True
    if not has_changed:
        return False

    load_word_lists(family)  # Refuses a bad line.
    if family == "filing":
        for section in Section.objects.filter(filing_rule=filing.CHEMICAL):
            refile_section(section)
    record_without_undo(actor, f"Changed the word lists: {FAMILIES[family].title}")
    word_lists_changed.send(WordList, name=family, actor=actor)
    return True
