"""Saving the curators' additions to a word list."""

from django.db import transaction

from catalog.accounts.models import User
from catalog.thesaurus import filing, word_lists
from catalog.thesaurus.editing.derived import refile_section
from catalog.thesaurus.history import record_without_undo
from catalog.thesaurus.models import Section, WordList
from catalog.thesaurus.signals import word_lists_changed


@transaction.atomic
def save_additions(family: str, additions: dict[str, str], actor: User | None) -> bool:
    """Returns whether anything changed. A bad line is refused, and nothing is stored."""
    stored = dict(WordList.objects.values_list("name", "additions"))
    tidied = {
        f"{family}.{name}": "\n".join(word_lists.split_lines(text))
        for name, text in additions.items()
    }
    changed = {name: text for name, text in tidied.items() if text != stored.get(name, "")}
    if not changed:
        return False
    for name, text in changed.items():
        WordList.objects.update_or_create(name=name, defaults={"additions": text})
    word_lists.load_word_lists(family)
    if family == "filing":
        for section in Section.objects.filter(filing_rule=filing.CHEMICAL):
            refile_section(section)
    record_without_undo(actor, f"Changed the word lists: {word_lists.FAMILIES[family].title}")
    word_lists_changed.send(WordList, name=family, actor=actor)
    return True
