"""The page that shows what removing the sample library would do, and removes it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from catalog.accounts.access import Access, open_to
from catalog.errors import Refusal
from indexer.sample.removal import is_loaded, plan_removal, remove_sample


@open_to(Access.CURATOR)
def remove(request: HttpRequest) -> HttpResponse:
    if request.method != "POST":
        removal = plan_removal() if is_loaded() else None
        return render(request, "sample/remove.html", {"removal": removal})
    try:
        removal = remove_sample()
    except Refusal as refusal:
        messages.warning(request, str(refusal))
    else:
        messages.success(request, f"Removed {removal.what_goes}. {removal.what_stays}")
    return redirect("home")
