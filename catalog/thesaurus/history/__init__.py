"""Who changed what in the thesaurus, and undoing it."""

from catalog.thesaurus.history.recorder import PendingChange, record_change, record_without_undo

__all__ = ["PendingChange", "record_change", "record_without_undo"]
