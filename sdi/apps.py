from django.apps import AppConfig

from catalog.jobs.names import JOB_FUNCTIONS


class SdiConfig(AppConfig):
    name = "sdi"

    def ready(self) -> None:
        from catalog.thesaurus.term_references import TERM_REFERENCE_HANDLERS, ReferenceKind
        from sdi.delivery import schedule
        from sdi.term_references import ProfileReferenceHandler

        TERM_REFERENCE_HANDLERS[ReferenceKind.PROFILES] = ProfileReferenceHandler()
        schedule.register()
        JOB_FUNCTIONS["send-digests"] = "sdi.delivery.mailer.send_as_job"
        JOB_FUNCTIONS["distribute"] = "sdi.distribution.distribute_as_job"
