"""What goes with the sample library, and what stays because the library's own work needs it."""

from dataclasses import dataclass

from django.db.models import QuerySet
from django.template.defaultfilters import pluralize

from catalog.documents.editing import delete_documents
from catalog.documents.models import Assignment, Batch, Document, InvalidTerm
from catalog.thesaurus.models import EntryTerm, Note, PostOn, Relation, Term, Vocabulary
from catalog.thesaurus.relations import Tie
from indexer.sample.contents import sample_thesaurus
from sdi.models import Profile, ProfileTerm

KEPT_VOCABULARY = "Terms kept from the sample"


@dataclass(frozen=True)
class Removal:
    documents: list[int]
    profiles: list[int]
    terms: set[int]
    kept_terms: set[int]

    def carry_out(self) -> None:
        Profile.objects.filter(pk__among=self.profiles).delete()
        delete_documents(Document.objects.filter(pk__among=self.documents))
        Batch.objects.filter(is_sample=True).delete()
        Term.objects.filter(pk__among=self.terms).delete()
        for vocabulary in Vocabulary.objects.filter(is_sample=True):
            if vocabulary.terms.exists() or InvalidTerm.objects.filter(vocabulary=vocabulary):
                vocabulary.name, vocabulary.is_sample = KEPT_VOCABULARY, False
                vocabulary.save()
            else:
                vocabulary.delete()

    @property
    def what_goes(self) -> str:
        documents = _count(self.documents, "sample document")
        profiles = _count(self.profiles, "profile")
        return f"{documents}, {profiles} and {_count(self.terms, 'term')}"

    @property
    def what_stays(self) -> str:
        if not self.kept_terms:
            return ""
        return (
            f"Your own documents, profiles or changes to the thesaurus need "
            f"{_count(self.kept_terms, 'term')}, kept in the vocabulary “{KEPT_VOCABULARY}”."
        )


def is_loaded() -> bool:
    parts = (Vocabulary, Batch, Profile)
    return any(part.objects.filter(is_sample=True).exists() for part in parts)


def plan_removal() -> Removal:
    documents = list(Document.objects.filter(batch__is_sample=True).values_list("pk", flat=True))
    profiles = list(Profile.objects.filter(is_sample=True).values_list("pk", flat=True))
    terms = Term.objects.filter(vocabulary__is_sample=True)
    assigned = Assignment.objects.filter(term__in=terms).exclude(document__among=documents)
    weighted = ProfileTerm.objects.filter(term__in=terms).exclude(profile__among=profiles)
    used = {*assigned.values_list("term", flat=True), *weighted.values_list("term", flat=True)}
    kept = _with_what_they_need(used | _curated(terms))
    return Removal(documents, profiles, set(terms.values_list("pk", flat=True)) - kept, kept)


def _curated(terms: QuerySet[Term]) -> set[int]:
    """The terms that a curator has added, renamed, or given an entry term, note or relation."""
    shipped = sample_thesaurus()
    concepts = {concept.uri: concept for concept in shipped.concepts.values()}
    ids, curated = {}, set()
    wording = set()
    for pk, uri, label in terms.values_list("pk", "uri", "label"):
        if concept := concepts.get(uri):
            ids[concept.key] = pk
            wording |= {(pk, entry.label) for entry in concept.entries}
            wording |= {(pk, note.text) for note in concept.notes}
        if not concept or concept.label != label:
            curated.add(pk)

    stored = {
        *EntryTerm.objects.filter(term__in=terms).values_list("term", "label"),
        *Note.objects.filter(term__in=terms).values_list("term", "text"),
    }
    curated |= {pk for pk, _ in stored - wording}
    ties = {
        Tie(ids[source], kind, ids[target]).as_stored()
        for source, kind, target in shipped.relations
        if source in ids and target in ids
    }
    relations = Relation.objects.filter(source__in=terms).values_list("source", "kind", "target")
    for source, _, target in set(relations) - ties:
        curated |= {source, target}
    return curated


def _with_what_they_need(term_ids: set[int]) -> set[int]:
    """Add all that they post on, and the other parts of their compound references."""
    parts = EntryTerm.objects.filter(kind=EntryTerm.Kind.PART, term__vocabulary__is_sample=True)
    kept: set[int] = set()
    while not term_ids <= kept:
        above = PostOn.objects.filter(term__among=term_ids)
        kept |= term_ids | set(above.values_list("posts_on", flat=True))
        references = parts.filter(term__among=kept).values("match_key")
        term_ids = set(parts.filter(match_key__in=references).values_list("term", flat=True))
    return kept


def _count(items: list[int] | set[int], noun: str) -> str:
    return f"{len(items):,} {noun}{pluralize(items)}"
