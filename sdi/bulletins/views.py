"""The list of bulletins, the curators' pages for one, and the link that stops it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST, require_safe

from catalog.accounts.access import Access, get_signed_in_user, open_to
from sdi.bulletins import editing, queries
from sdi.bulletins.forms import BulletinForm
from sdi.bulletins.models import BulletinRecipient, MonthlyBulletin
from sdi.delivery.queries import is_mail_configured

ISSUES_SHOWN = 24


@open_to(Access.READER)
@require_safe
def bulletin_list(request: HttpRequest) -> HttpResponse:
    person = get_signed_in_user(request)
    subscriptions = queries.get_current_recipients().filter(person=person)
    failed = queries.get_failed_messages().select_related("issue__bulletin", "person")
    doubtful = queries.get_doubtful_messages().select_related("issue__bulletin", "person")
    if not person.is_curator:
        failed = failed.filter(person=person)
        doubtful = doubtful.none()
    context = {
        "bulletins": queries.get_offered_bulletins(person),
        "subscribed_ids": set(subscriptions.values_list("bulletin", flat=True)),
        "mail_is_on": is_mail_configured(),
        "failed": failed.defer("issue__document_ids"),
        "doubtful": doubtful.defer("issue__document_ids"),
    }
    return render(request, "sdi/bulletins/list.html", context)


@open_to(Access.READER)
@require_POST
def choose_bulletin(request: HttpRequest, pk: int) -> HttpResponse:
    person = get_signed_in_user(request)
    bulletin = get_object_or_404(queries.get_offered_bulletins(person), pk=pk)
    if "subscribe" in request.POST:
        editing.subscribe(bulletin, person)
        messages.success(request, f"You will get “{bulletin}” from its next issue.")
    elif recipient := bulletin.recipients.filter(person=person).first():
        editing.stop_bulletin(recipient)
        messages.success(request, f"“{bulletin}” is stopped for you.")
    return redirect("sdi:bulletins")


@open_to(Access.CURATOR)
def new_bulletin(request: HttpRequest) -> HttpResponse:
    return _edit(request, MonthlyBulletin())


@open_to(Access.CURATOR)
def edit_bulletin(request: HttpRequest, pk: int) -> HttpResponse:
    return _edit(request, get_object_or_404(MonthlyBulletin, pk=pk))


@open_to(Access.CURATOR)
def delete_bulletin(request: HttpRequest, pk: int) -> HttpResponse:
    bulletin = get_object_or_404(MonthlyBulletin, pk=pk)
    if request.method != "POST":
        return render(request, "sdi/bulletins/delete.html", {"bulletin": bulletin})
    bulletin.delete()
    messages.success(request, f"“{bulletin}” is deleted.")
    return redirect("sdi:bulletins")


@open_to(Access.CURATOR)
@require_POST
def settle_message(request: HttpRequest, pk: int) -> HttpResponse:
    has_arrived = "arrived" in request.POST
    if not editing.settle_doubt(pk, has_arrived=has_arrived):
        messages.warning(request, "That message is no longer in doubt.")
    elif has_arrived:
        messages.success(request, "It is recorded as sent.")
    else:
        messages.success(request, "It will be sent again.")
    return redirect("sdi:bulletins")


@open_to(Access.ANYONE)
@csrf_exempt  # A mail program posts here with no cookie (RFC 8058). The secret is the proof.
@never_cache
def stop_bulletin(request: HttpRequest, secret: str) -> HttpResponse:
    """Unsubscribe on POST. A GET only asks, because virus scanners open every link in a message."""
    recipient = BulletinRecipient.objects.filter(stop_secret=secret).first()
    if recipient is None:
        return render(request, "sdi/bulletins/stop.html", status=404)
    if request.method == "POST":
        editing.stop_bulletin(recipient)
    return render(request, "sdi/bulletins/stop.html", {"recipient": recipient})


def _edit(request: HttpRequest, bulletin: MonthlyBulletin) -> HttpResponse:
    heading = bulletin.name if bulletin.pk else "New monthly bulletin"
    form = BulletinForm(request.POST if request.method == "POST" else None, bulletin)
    if form.is_valid():
        form.save_bulletin()
        messages.success(request, f"“{bulletin}” is saved.")
        return redirect("sdi:bulletins")
    context = {"heading": heading, "form": form, "bulletin": bulletin}
    if bulletin.pk:
        context["issues"] = queries.get_issues_with_counts(bulletin)[:ISSUES_SHOWN]
        context["stopped"] = bulletin.recipients.filter(stopped=True).select_related("person")
    return render(request, "sdi/bulletins/form.html", context)
