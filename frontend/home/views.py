from django.http import HttpResponse
from django.shortcuts import render

from frontend.guard import UserRequest, logged_in


@logged_in
def home(request: UserRequest) -> HttpResponse:
    return render(request, "frontend/base.html")
