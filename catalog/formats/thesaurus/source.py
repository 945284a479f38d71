"""The input of every thesaurus reader."""

from dataclasses import dataclass

from catalog.formats import source


@dataclass
class Source(source.Source):
    """A thesaurus file, with the choices that only its owner can make."""

    use_means_all: bool = False  # Several USE lines are the parts of one compound reference.
    language: str = ""  # Whose labels to prefer, where the file has several languages.
