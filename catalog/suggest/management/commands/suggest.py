from argparse import ArgumentParser
from typing import Any

from catalog.commands import LibraryCommand, read_input_lines
from catalog.errors import Refusal
from catalog.suggest.engine.passage import Passage
from catalog.suggest.suggester import DEFAULT_LIMIT, Suggester
from catalog.thesaurus.vocabularies import get_vocabulary


class Command(LibraryCommand):
    help = "For each line of text on standard input, print its likeliest terms, separated by tabs."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--limit", type=int, default=DEFAULT_LIMIT, help="terms for each line")
        parser.add_argument("--vocabulary", metavar="SLUG", help="suggest only its terms")
        parser.add_argument("--encoding", help="of the text, if it is not detected rightly")

    def handle(self, limit: int, vocabulary: str | None, encoding: str | None, **_: Any) -> None:
        if limit < 1:
            raise Refusal("The limit must be 1 or more.")
        only_vocabulary = get_vocabulary(vocabulary) if vocabulary else None
        suggester = Suggester(only_vocabulary)
        if suggester.model is None:
            self.tell(
                "There is no current model, so only labels are matched. Run train_suggestions."
            )
        for line in read_input_lines(encoding):
            suggestions = suggester.suggest(Passage.of_line(line), limit)
            self.stdout.write("\t".join(suggestion.label for suggestion in suggestions) + "\n")
