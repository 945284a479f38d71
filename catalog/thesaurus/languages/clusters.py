"""A term's cluster in the language that a person has asked for."""

from catalog.thesaurus.languages.labels import Labels, get_labels
from catalog.thesaurus.models import Term
from catalog.thesaurus.queries.clusters import Cluster, ClusterLine, UseCode, load_cluster


def load_shown_cluster(term: Term) -> Cluster:
    """Return the cluster for the term's page, where the reader's language comes first."""
    labels = get_labels()
    cluster = show_cluster(load_cluster(term), labels)
    shown = labels.show(term)
    if shown.label != term.label:
        own = ClusterLine(term.label, language=term.language or term.vocabulary.language)
        others = []
        for line in cluster[UseCode.TRANSLATION]:
            if (line.label, line.language) != (shown.label, shown.label_language):
                others.append(line)
        cluster[UseCode.TRANSLATION] = [own, *others]
    if lines := cluster.get(UseCode.SEEN_FROM):
        for number, line in enumerate(lines):
            if mark := labels.get_mark(line.language, term.vocabulary_id):
                lines[number] = line._replace(language=mark)
        lines.sort(key=lambda line: bool(labels.get_mark(line.language, term.vocabulary_id)))
    return cluster


def show_cluster(cluster: Cluster, labels: Labels) -> Cluster:
    """Return the cluster with its terms as they are shown, and in that order."""
    shown = {}
    for use_code, lines in cluster.items():
        if terms := [line.term for line in lines if line.term]:
            terms = labels.show_in_order(terms)
            shown[use_code] = [ClusterLine(term.printed_label, term) for term in terms]
        else:
            shown[use_code] = [
                line._replace(others=tuple(labels.show_all(line.others))) for line in lines
            ]
    return shown
