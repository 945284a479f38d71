"""Describes and reverses what a revision did to a document's files."""

from collections.abc import Mapping, Sequence
from typing import Any

from catalog.documents import attachments
from catalog.documents.attachments import Upload
from catalog.errors import Refusal

# The keys of a difference that concern files. Release 1 wrote only the last two.
FILE_FIELDS = ("files", "attachment", "attachment_name")

ChangedFields = Mapping[str, Sequence[Any]]  # Each field's value before and after.


def describe_file_changes(fields: ChangedFields) -> list[str]:
    """Return a sentence for each file that was attached or taken off."""
    if "files" not in fields and "attachment_name" not in fields:
        return []  # Either nothing changed, or release 1 replaced a file and kept no name.
    before, after = _read_change(fields, [])
    sentences = []
    for file in after:
        if file not in before:
            sentences.append(f"Attached the file “{file.name}”")
    for file in before:
        if file not in after:
            sentences.append(f"Removed the file “{file.name}”")
    if before != after and not sentences:
        sentences.append("Changed the order of the files")
    return sentences


def reverse_file_changes(fields: ChangedFields, current: Sequence[Upload]) -> list[Upload]:
    """Return the current files without those that were attached, and with those taken off."""
    before, after = _read_change(fields, current)
    if "files" not in fields and after and after[0].key not in dict(current):
        # A change of the one file, which has been replaced or removed in its turn.
        raise Refusal("The attached file has been changed again since. Undo that change first.")
    if list(current) == after:
        files = before
    else:
        files = [file for file in current if file in before or file not in after]
        for position, file in enumerate(before):
            if file not in after and file.key not in dict(files):
                files.insert(position, file)
    for file in files:
        if file.key not in dict(current) and not attachments.get_path(file.key).is_file():
            raise Refusal(f"The file “{file.name}” is no longer stored, so nothing was undone.")
    return files


def list_file_keys(fields: ChangedFields) -> list[str]:
    """Return the stored names of all the files that a change names."""
    before, after = _read_change(fields, [])
    return [file.key for file in before + after]


def _read_change(
    fields: ChangedFields, current: Sequence[Upload]
) -> tuple[list[Upload], list[Upload]]:
    """Return the files before and after a change, in today's form or in that of release 1."""
    if "files" in fields:
        before, after = fields["files"]
        return [Upload(*file) for file in before or []], [Upload(*file) for file in after]
    if "attachment" not in fields:
        return [], []
    old_key, new_key = fields["attachment"]
    same_name = dict(current).get(new_key, "attachment")
    old_name, new_name = fields.get("attachment_name", (same_name, same_name))
    return _list_one(old_key, old_name), _list_one(new_key, new_name)


def _list_one(key: str, name: str) -> list[Upload]:
    if not key:
        return []
    return [Upload(key, name)]
