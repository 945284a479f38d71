from django.apps import AppConfig

from catalog.jobs.names import JOB_FUNCTIONS


class SdiConfig(AppConfig):
    name = "sdi"

    def ready(self) -> None:
        from catalog.thesaurus.holders import HOLDERS, Side
        from sdi.delivery import schedule
        from sdi.handover import ProfileHolder

        HOLDERS[Side.PROFILES] = ProfileHolder()
        schedule.register()
        JOB_FUNCTIONS["send-digests"] = "sdi.delivery.sending.send_as_job"
        JOB_FUNCTIONS["distribute"] = "sdi.distribution.distribute_as_job"
