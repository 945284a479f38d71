"""How many documents post on a term, generic postings included."""

from collections.abc import Collection

from django.contrib.auth.models import AnonymousUser

from catalog.accounts.models import User
from catalog.documents.queries import visible_documents
from catalog.thesaurus.completion_queries import places_for, rows


def count_postings(term_ids: Collection[int], user: User | AnonymousUser) -> dict[int, int]:
    visible, parameters = visible_documents(user).order_by().values("id").query.sql_with_params()
    # Written out like the other queries of a keystroke. CROSS JOIN fixes SQLite's order of work.
    statement = f"""
        SELECT term.id, (
            SELECT COUNT(*) FROM ({visible}) AS visible WHERE visible.id IN (
                SELECT document_id FROM thesaurus_poston AS closure
                CROSS JOIN documents_assignment AS assignment
                WHERE closure.posts_on_id = term.id AND assignment.term_id = closure.term_id
            )
        )
        FROM thesaurus_term AS term WHERE term.id IN ({places_for(term_ids)})"""
    return dict(rows(statement, [*parameters, *term_ids]))
