from django.apps import AppConfig

from catalog.jobs.names import JOB_FUNCTIONS


class SdiConfig(AppConfig):
    name = "sdi"

    def ready(self) -> None:
        from catalog.thesaurus.holders import HOLDERS, Side
        from sdi.delivery import schedule
        from sdi.term_references import ProfileReferenceHandler

        HOLDERS[Side.PROFILES] = ProfileReferenceHandler()
        schedule.register()
        JOB_FUNCTIONS["send-digests"] = "sdi.delivery.mailer.send_as_job"
        JOB_FUNCTIONS["distribute"] = "sdi.distribution.distribute_as_job"
