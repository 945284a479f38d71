"""The languages that a person can choose for terms, and the one that a request asks for."""

from collections import defaultdict
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

from catalog.languages import (
    get_base_language,
    get_language_name,
    is_same_language,
    is_valid_tag,
    normalize_tag,
)
from catalog.thesaurus.languages.labels import Labels, find_translation_tags, use_language
from catalog.thesaurus.models import Vocabulary

LANGUAGE_COOKIE = "term_language"
LANGUAGE_PARAMETER = "lang"
OWN_LANGUAGE = "default"  # As its value, this overrules a person's choice.
_API_PREFIX = "/api/"


def list_language_choices(chosen: str = "") -> list[tuple[str, str]]:
    """Return the tags and names of the labels' languages, or none if nothing is translated."""
    tags = find_translation_tags()
    if not tags and not chosen:
        return []
    tags.update(Vocabulary.objects.values_list("language", flat=True))
    varieties = defaultdict(set)
    for tag in filter(is_valid_tag, tags):
        varieties[get_base_language(tag)].add(normalize_tag(tag))
    offered = set(varieties)
    for same_language in varieties.values():
        if len(same_language) > 1:
            offered |= same_language
    if chosen:
        offered.add(chosen)
    choices = [(tag, get_language_name(tag)) for tag in offered]
    choices.sort(key=lambda choice: choice[1])
    return [("", "Each vocabulary’s own"), *choices]


def describe_missing_language(labels: Labels, vocabulary: Vocabulary | None) -> str:
    """Return a warning if the vocabulary, or else every one, has no label in the language."""
    if not labels.language:
        return ""
    for candidate in [vocabulary] if vocabulary else Vocabulary.objects.all():
        if is_same_language(labels.get_language(candidate.pk), labels.language):
            return ""
    name = get_language_name(labels.language)
    return f"No term has a label in {name}. Each is shown in its own language, and marked."


def get_requested_language(request: HttpRequest) -> str:
    """Return the language in the address, else the person's choice. The API has only the former."""
    tag = request.GET.get(LANGUAGE_PARAMETER, "")
    if not tag and not request.path_info.startswith(_API_PREFIX):
        if request.user.is_authenticated:
            tag = request.user.term_language
        else:
            tag = request.COOKIES.get(LANGUAGE_COOKIE, "")
    if not is_valid_tag(tag):
        return ""
    return normalize_tag(tag)


class TermLanguageMiddleware:
    """Shows terms in the language that the request asks for."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        with use_language(get_requested_language(request)):
            return self.get_response(request)
