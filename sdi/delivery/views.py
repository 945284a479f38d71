"""A person's delivery settings, their feed, the unsubscribe link, and the curators' outbox."""

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count, Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST, require_safe

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.jobs.tasks import start_job
from sdi.delivery import editing, queries
from sdi.delivery.feed import build_atom_feed
from sdi.delivery.forms import DigestForm
from sdi.delivery.mailer import send_as_job
from sdi.delivery.models import Digest, Frequency, Subscription

PAGE_SIZE = 50


@open_to(Access.READER)
@never_cache
def delivery(request: HttpRequest) -> HttpResponse:
    subscription = editing.get_or_create_subscription(get_signed_in_user(request))
    initial = {"frequency": subscription.frequency, "address": subscription.person.email}
    form = DigestForm(request.POST if request.method == "POST" else None, initial=initial)
    if form.is_valid():
        editing.update_subscription(subscription, **form.cleaned_data)
        messages.success(request, "Your choice is saved.")
        return redirect("sdi:delivery")
    context = {
        "form": form,
        "subscription": subscription,
        "mail_is_on": queries.is_mail_configured(),
        "feed_url": _get_site_url(request) + subscription.feed_path,
        "last_sent": subscription.digests.aggregate(last=Max("sent_at"))["last"],
        "failed": queries.get_failed_digests().filter(subscription=subscription).last(),
    }
    return render(request, "sdi/delivery/delivery.html", context)


@open_to(Access.READER)
@require_POST
def renew_feed(request: HttpRequest) -> HttpResponse:
    editing.renew_feed(editing.get_or_create_subscription(get_signed_in_user(request)))
    messages.success(request, "Your feed has a new address. The old one no longer works.")
    return redirect("sdi:delivery")


@open_to(Access.ANYONE)
@require_safe
@never_cache
def feed(request: HttpRequest, secret: str) -> HttpResponse:
    subscription = get_object_or_404(Subscription, feed_secret=secret, person__is_active=True)
    atom = build_atom_feed(subscription, _get_site_url(request))
    headers = {"Content-Type": atom.content_type, "X-Robots-Tag": "noindex"}
    return HttpResponse(atom.writeString("utf-8"), headers=headers)


@open_to(Access.ANYONE)
@csrf_exempt  # A mail program posts here with no cookie (RFC 8058). The secret is the proof.
@never_cache
def stop_digest(request: HttpRequest, secret: str) -> HttpResponse:
    """Unsubscribe on POST. A GET only asks, because virus scanners open every link in a message."""
    subscription = Subscription.objects.filter(stop_secret=secret).first()
    if subscription is None:
        return render(request, "sdi/delivery/stop.html", status=404)
    if request.method == "POST":
        editing.stop_digest(subscription)
    context = {"subscription": subscription, "is_stopped": subscription.frequency == Frequency.OFF}
    return render(request, "sdi/delivery/stop.html", context)


@open_to(Access.CURATOR)
def outbox(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        return redirect(start_job("Sending digests", send_as_job, get_signed_in_user(request), {}))
    unsent = queries.get_unsent_digests().select_related("subscription__person")
    digests = unsent.annotate(notice_count=Count("items")).order_by("pk")
    context = {
        "page": Paginator(digests, PAGE_SIZE).get_page(request.GET.get("page")),
        "mail_is_on": queries.is_mail_configured(),
        "server": f"{settings.EMAIL_HOST}:{settings.EMAIL_PORT}",
        "sender": settings.DEFAULT_FROM_EMAIL,
        "site_url": settings.SITE_URL,
        "schedule_seconds": settings.SCHEDULE_SECONDS,
        "last_sent": Digest.objects.aggregate(last=Max("sent_at"))["last"],
    }
    return render(request, "sdi/delivery/outbox.html", context)


def _get_site_url(request: HttpRequest) -> str:
    return settings.SITE_URL or request.build_absolute_uri("/").rstrip("/")
