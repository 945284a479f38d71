"""What the curators have chosen for the whole library."""

from catalog.thesaurus.models import Preferences


def shows_chemistry() -> bool:
    """Return whether the chemistry pages are shown, as they are until a curator hides them."""
    return not Preferences.objects.filter(shows_chemistry=False).exists()


def read_logo() -> bytes:
    """Return the library's logo as a PNG file, or nothing if it has none."""
    return bytes(Preferences.objects.values_list("logo", flat=True).first() or b"")
