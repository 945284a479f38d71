from catalog.words import counted
from indexer.backup.archive import Manifest

_COUNTED = {"thesaurus.term": "term", "documents.document": "document", "accounts.user": "user"}


def contents(manifest: Manifest) -> str:
    counts = [counted(manifest.rows_of(label), noun) for label, noun in _COUNTED.items()]
    attachments = sum(name.startswith("attachments/") for name in manifest.files)
    return f"{', '.join(counts)} and {counted(attachments, 'attachment')}"
