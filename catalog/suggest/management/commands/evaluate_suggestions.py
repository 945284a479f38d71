from typing import Any

from catalog.commands import LibraryCommand
from catalog.suggest.training import evaluate


class Command(LibraryCommand):
    help = "Measure the suggestions on a fifth of the library's documents, held out of training."

    def handle(self, **options: Any) -> None:
        evaluation = evaluate()
        self.tell(str(evaluation))
        self.stdout.write("method\toffered\tprecision\trecall\tF1")
        for score in evaluation.scores:
            self.stdout.write(
                "{method}\t{offered}\t{precision:.3f}\t{recall:.3f}\t{f1:.3f}".format(**score)
            )
