"""Says in one line what a translated query searches for."""

from catalog.search.plain.translation import Translation
from catalog.search.query.syntax import And, Clause, Not, Query, format_query
from catalog.thesaurus.languages.labels import get_labels
from catalog.thesaurus.queries.lookup import look_up_in_each


def summarise(translation: Translation) -> str:
    """Return such as: Stomach Ulcer (term or words) AND “healing”."""
    names = {}
    for subject in translation.subjects:
        names[subject.query] = f"“{subject.typed}”"
        if subject.labels:
            names[subject.query] = f"{' / '.join(_show_labels(subject.labels))} (term or words)"

    def describe(query: Query, is_inner: bool) -> str:
        if query in names:
            return names[query]
        if isinstance(query, Clause):
            return format_query(query)
        if isinstance(query, Not):
            return f"NOT {describe(query.operand, is_inner=True)}"
        joint = " AND " if isinstance(query, And) else " OR "
        if translation.is_words_alone:
            joint = ", "
        text = joint.join(describe(operand, is_inner=True) for operand in query.operands)
        return f"({text})" if is_inner else text

    if translation.tree is None:
        return translation.query
    return describe(translation.tree, is_inner=False)


def _show_labels(own_labels: tuple[str, ...]) -> list[str]:
    """Return terms' own labels in the reader's language."""
    labels = get_labels()
    if not labels.language:
        return list(own_labels)
    shown = []
    for label in own_labels:
        terms = []
        for lookup in look_up_in_each(label):
            terms += [term for term in lookup.terms if term.label == label]
        shown += [str(term) for term in labels.show_all(terms)] or [label]
    return list(dict.fromkeys(shown))
