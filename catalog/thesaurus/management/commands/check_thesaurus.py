from argparse import ArgumentParser
from typing import Any

from catalog.commands import LibraryCommand
from catalog.thesaurus.health.checks import CHECKS, apply_fixes
from catalog.thesaurus.health.findings import VocabularySurvey
from catalog.thesaurus.models import DEFAULT_VOCABULARY
from catalog.thesaurus.vocabularies import get_vocabulary


class Command(LibraryCommand):
    help = "Print the faults of a vocabulary, one a line."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--vocabulary", metavar="SLUG", default=DEFAULT_VOCABULARY)
        parser.add_argument("--only", action="append", choices=CHECKS, help="run this check only")
        parser.add_argument(
            "--fix", "--mend", dest="mend", action="store_true", help="make the safe fixes first"
        )

    def handle(self, **options: Any) -> None:
        vocabulary = get_vocabulary(options["vocabulary"])
        checks = [CHECKS[name] for name in options["only"] or CHECKS]
        if options["mend"]:
            fixed = 0
            for check in checks:
                if check.mend and (check.is_safe or options["only"]):
                    fixed += apply_fixes(vocabulary, check, actor=None)
            self.tell(f"{fixed:,} fixed.")

        survey = VocabularySurvey(vocabulary)
        total = 0
        for check in checks:
            for finding in check.find(survey):
                self.stdout.write(f"{check.name}: {finding.message}")
                total += 1
        self.tell(f"Findings among {len(survey.terms):,} terms of “{vocabulary.slug}”: {total:,}.")
