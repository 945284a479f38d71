"""A formula on its way from the typed text to the parser."""

from dataclasses import dataclass, field


@dataclass
class Draft:
    text: str
    # Where another reading was possible, a sentence that says which was taken.
    doubts: list[str] = field(default_factory=list)
    # The elements whose counts the formula leaves open.
    variable_elements: set[str] = field(default_factory=set)
    is_variable: bool = False
    keeps_spelling: bool = False  # Hill order would lose part of what it says.

    def add_doubt(self, sentence: str) -> None:
        if sentence not in self.doubts:
            self.doubts.append(sentence)
