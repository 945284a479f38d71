"""Signals that tell the apps above that something derived from documents is out of date.

Each is sent with `document_ids`, inside the transaction of the change.
"""

from django.dispatch import Signal

# Their fields or authors have changed, or they are new.
records_changed = Signal()
# Their assignments have changed.
postings_moved = Signal()
# The text of their files has changed: see `files/queries.py`. Not sent when they are deleted.
file_texts_changed = Signal()
# They have been deleted.
documents_deleted = Signal()

# Sent with `revision` instead, just before its changes are reversed. A receiver may refuse.
undoing_revision = Signal()
