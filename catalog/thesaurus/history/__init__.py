"""Who changed what in the thesaurus, and undoing it."""

from catalog.thesaurus.history.recorder import Record, record_without_undo, recording

__all__ = ["Record", "record_without_undo", "recording"]
