from django.urls import path, re_path

from frontend.requests import asking, deciding

urlpatterns = [
    path("my/requests/", asking.my_requests, name="my-requests"),
    path("my/requests/leave/", asking.ask_for_leave, name="my-leave-new"),
    path("my/requests/leave/<int:pk>/withdraw/", asking.take_back_leave, name="my-leave-withdraw"),
    path("my/requests/swap/", asking.choose_duty, name="my-swap-duties"),
    re_path(r"^my/requests/swap/(?P<day>[0-9]{4}-[0-9]{2}-[0-9]{2})/$", asking.choose_swap, name="my-swap-new"),
    path("my/requests/swaps/<int:pk>/", asking.answer_swap, name="my-swap-answer"),
    path("requests/", deciding.request_list, name="request-list"),
    path("requests/leave/<int:pk>/", deciding.leave_request, name="leave-request"),
    path("requests/swaps/<int:pk>/", deciding.swap_request, name="swap-request"),
]
