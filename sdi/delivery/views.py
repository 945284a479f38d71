from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count, Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST, require_safe

from catalog.accounts.access import Access, open_to, signed_in
from catalog.jobs.tasks import start_job
from sdi.delivery import queries, subscribing
from sdi.delivery.feed import atom_feed
from sdi.delivery.forms import DigestForm
from sdi.delivery.models import Digest, Frequency, Subscription
from sdi.delivery.sending import send_as_job

PAGE_SIZE = 50


@open_to(Access.READER)
@never_cache
def delivery(request: HttpRequest) -> HttpResponse:
    subscription = subscribing.subscription_of(signed_in(request))
    initial = {"frequency": subscription.frequency, "address": subscription.person.email}
    form = DigestForm(request.POST if request.method == "POST" else None, initial=initial)
    if form.is_valid():
        subscribing.choose_digest(subscription, **form.cleaned_data)
        messages.success(request, "Your choice is saved.")
        return redirect("sdi:delivery")
    context = {
        "form": form,
        "subscription": subscription,
        "mail_is_on": queries.mail_is_on(),
        "feed_url": _site(request) + subscription.feed_path,
        "last_sent": subscription.digests.aggregate(last=Max("sent_at"))["last"],
        "failed": queries.failed_digests().filter(subscription=subscription).last(),
    }
    return render(request, "sdi/delivery/delivery.html", context)


@open_to(Access.READER)
@require_POST
def renew_feed(request: HttpRequest) -> HttpResponse:
    subscribing.renew_feed(subscribing.subscription_of(signed_in(request)))
    messages.success(request, "Your feed has a new address. The old one no longer works.")
    return redirect("sdi:delivery")


@open_to(Access.ANYONE)
@require_safe
@never_cache
def feed(request: HttpRequest, secret: str) -> HttpResponse:
    subscription = get_object_or_404(Subscription, feed_secret=secret, person__is_active=True)
    atom = atom_feed(subscription, _site(request))
    headers = {"Content-Type": atom.content_type, "X-Robots-Tag": "noindex"}
    return HttpResponse(atom.writeString("utf-8"), headers=headers)


@open_to(Access.ANYONE)
@csrf_exempt  # A mail program posts here with no cookie (RFC 8058). The secret is the proof.
@never_cache
def stop_digest(request: HttpRequest, secret: str) -> HttpResponse:
    """Opening the link only asks, because virus scanners open every link in a message."""
    subscription = Subscription.objects.filter(stop_secret=secret).first()
    if subscription is None:
        return render(request, "sdi/delivery/stop.html", status=404)
    if request.method == "POST":
        subscribing.stop_digest(subscription)
    context = {"subscription": subscription, "is_stopped": subscription.frequency == Frequency.OFF}
    return render(request, "sdi/delivery/stop.html", context)


@open_to(Access.CURATOR)
def outbox(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        return redirect(start_job("Sending digests", send_as_job, signed_in(request), {}))
    unsent = queries.unsent_digests().select_related("subscription__person")
    listed = unsent.annotate(notice_count=Count("items")).order_by("pk")
    context = {
        "page": Paginator(listed, PAGE_SIZE).get_page(request.GET.get("page")),
        "mail_is_on": queries.mail_is_on(),
        "server": f"{settings.EMAIL_HOST}:{settings.EMAIL_PORT}",
        "sender": settings.DEFAULT_FROM_EMAIL,
        "site_url": settings.SITE_URL,
        "schedule_seconds": settings.SCHEDULE_SECONDS,
        "last_sent": Digest.objects.aggregate(last=Max("sent_at"))["last"],
    }
    return render(request, "sdi/delivery/outbox.html", context)


def _site(request: HttpRequest) -> str:
    return settings.SITE_URL or request.build_absolute_uri("/").rstrip("/")
