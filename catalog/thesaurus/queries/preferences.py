from catalog.thesaurus.models import Preferences


def shows_chemistry() -> bool:
    return not Preferences.objects.filter(shows_chemistry=False).exists()
