from django.apps import AppConfig


class SdiConfig(AppConfig):
    name = "sdi"

    def ready(self) -> None:
        from catalog.thesaurus.holders import HOLDERS, Side
        from sdi.delivery import schedule
        from sdi.handover import ProfileHolder

        HOLDERS[Side.PROFILES] = ProfileHolder()
        schedule.register()
