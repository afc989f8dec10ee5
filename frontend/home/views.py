from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from frontend.guard import UserRequest, logged_in
from frontend.home.first_steps import setup_progress
from scheduling.models import Period


@logged_in
def home(request: UserRequest) -> HttpResponse:
    if not request.user.is_scheduler:
        return redirect("roster-list" if request.user.is_manager else "my-schedule")
    periods = Period.objects.filter(end__gte=timezone.localdate()).order_by("start").prefetch_related("rosters")
    return render(request, "frontend/home/home.html", {"setup": setup_progress(), "periods": periods[:4]})
