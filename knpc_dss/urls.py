from django.urls import include, path

urlpatterns = [
    path("api/", include("knpc_dss.api_urls")),
    path("", include("frontend.urls")),
]
