"""Removes the sample library, but keeps the terms that the library's own work needs."""

from dataclasses import dataclass

from django.db import transaction
from django.db.models import QuerySet

from catalog.documents.editing.records import delete_documents
from catalog.documents.models import Assignment, Batch, Document, InvalidTerm
from catalog.errors import Refusal
from catalog.formats.thesaurus.records import Thesaurus
from catalog.thesaurus.editing.relations import Edge
from catalog.thesaurus.models import EntryTerm, Note, PostOn, Relation, Term, Vocabulary
from catalog.words import format_count
from indexer.sample.contents import read_sample_thesaurus
from sdi.models import Profile, ProfileTerm

KEPT_VOCABULARY = "Terms kept from the sample"


@dataclass(frozen=True)
class Removal:
    """The ids of what goes with the sample, and of the sample's terms that stay."""

    documents: list[int]
    profiles: list[int]
    terms: set[int]
    kept_terms: set[int]

    def apply(self) -> None:
        Profile.objects.filter(pk__among=self.profiles).delete()
        delete_documents(Document.objects.filter(pk__among=self.documents))
        Batch.objects.filter(is_sample=True).delete()
        Term.objects.filter(pk__among=self.terms).delete()
        for vocabulary in Vocabulary.objects.filter(is_sample=True):
            if vocabulary.terms.exists() or InvalidTerm.objects.filter(vocabulary=vocabulary):
                vocabulary.name = KEPT_VOCABULARY
                vocabulary.is_sample = False
                vocabulary.save()
            else:
                vocabulary.delete()

    @property
    def what_goes(self) -> str:
        documents = format_count(len(self.documents), "sample document")
        profiles = format_count(len(self.profiles), "profile")
        terms = format_count(len(self.terms), "term")
        return f"{documents}, {profiles} and {terms}"

    @property
    def what_stays(self) -> str:
        if not self.kept_terms:
            return ""
        terms = format_count(len(self.kept_terms), "term")
        return (
            "Your own documents, profiles or changes to the thesaurus need "
            f"{terms}, kept in the vocabulary “{KEPT_VOCABULARY}”."
        )


def is_loaded() -> bool:
    models = (Vocabulary, Batch, Profile)
    return any(model.objects.filter(is_sample=True).exists() for model in models)


@transaction.atomic
def remove_sample() -> Removal:
    """Remove the sample, and return what went and what was kept for the library's own work."""
    if not is_loaded():
        raise Refusal("The sample library is not loaded.")
    removal = plan_removal()
    removal.apply()
    return removal


def plan_removal() -> Removal:
    """Work out what removing the sample would delete and keep, without changing anything."""
    document_ids = list(Document.objects.filter(batch__is_sample=True).values_list("pk", flat=True))
    profile_ids = list(Profile.objects.filter(is_sample=True).values_list("pk", flat=True))
    terms = Term.objects.filter(vocabulary__is_sample=True)

    assignments = Assignment.objects.filter(term__in=terms).exclude(document__among=document_ids)
    profile_terms = ProfileTerm.objects.filter(term__in=terms).exclude(profile__among=profile_ids)
    used_ids = set(assignments.values_list("term", flat=True))
    used_ids.update(profile_terms.values_list("term", flat=True))

    kept_ids = _add_required_terms(used_ids | _find_curated_terms(terms))
    removed_ids = set(terms.values_list("pk", flat=True)) - kept_ids
    return Removal(document_ids, profile_ids, removed_ids, kept_ids)


def _find_curated_terms(terms: QuerySet[Term]) -> set[int]:
    """Return the ids of terms that a curator added, renamed, or gave a text or a relation."""
    shipped = read_sample_thesaurus()
    concepts = {concept.uri: concept for concept in shipped.concepts.values()}
    ids_by_concept_key = {}
    shipped_texts = set()
    curated_ids = set()
    for term_id, uri, label in terms.values_list("pk", "uri", "label"):
        concept = concepts.get(uri)
        if concept:
            ids_by_concept_key[concept.key] = term_id
            for entry in concept.entries:
                shipped_texts.add((term_id, entry.label))
            for note in concept.notes:
                shipped_texts.add((term_id, note.text))
        if not concept or concept.label != label:
            curated_ids.add(term_id)

    stored_texts = set(EntryTerm.objects.filter(term__in=terms).values_list("term", "label"))
    stored_texts.update(Note.objects.filter(term__in=terms).values_list("term", "text"))
    for term_id, _ in stored_texts - shipped_texts:
        curated_ids.add(term_id)
    return curated_ids | _find_newly_related_terms(terms, shipped, ids_by_concept_key)


def _find_newly_related_terms(
    terms: QuerySet[Term], shipped: Thesaurus, ids_by_concept_key: dict[str, int]
) -> set[int]:
    """Return the ids at both ends of each relation that did not come with the sample."""
    shipped_relations = set()
    for source, kind, target in shipped.relations:
        if source in ids_by_concept_key and target in ids_by_concept_key:
            edge = Edge(ids_by_concept_key[source], kind, ids_by_concept_key[target])
            shipped_relations.add(edge.as_stored())

    relations = Relation.objects.filter(source__in=terms).values_list("source", "kind", "target")
    term_ids: set[int] = set()
    for source_id, _, target_id in set(relations) - shipped_relations:
        term_ids |= {source_id, target_id}
    return term_ids


def _add_required_terms(term_ids: set[int]) -> set[int]:
    """Return these ids, those that they post on, and the other parts of compound references."""
    parts = EntryTerm.objects.filter(kind=EntryTerm.Kind.PART, term__vocabulary__is_sample=True)
    kept: set[int] = set()
    while not term_ids <= kept:
        postings = PostOn.objects.filter(term__among=term_ids)
        kept |= term_ids | set(postings.values_list("posts_on", flat=True))
        references = parts.filter(term__among=kept).values("match_key")
        term_ids = set(parts.filter(match_key__in=references).values_list("term", flat=True))
    return kept
