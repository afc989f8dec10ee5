from django.urls import include, path

urlpatterns = [
    path("", include("frontend.home.urls")),
    path("", include("frontend.accounts.urls")),
]
