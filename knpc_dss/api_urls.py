"""Everything under /api/. The schema and the reference hold no data, so they need no login."""

from django.urls import URLPattern, URLResolver, include, path, re_path
from django.views.generic import TemplateView
from drf_spectacular.views import SpectacularAPIView
from rest_framework.negotiation import DefaultContentNegotiation

from workforce.api.errors import no_such_route

_version_1: list[URLPattern | URLResolver] = [
    path("", include("workforce.api.urls")),
    path("", include("preferences.api.urls")),
    path("", include("scheduling.api.urls")),
    re_path(r"", no_such_route, name="no-such-route"),
]

urlpatterns = [
    path("v1/", include((_version_1, "api"))),
    path("schema/", SpectacularAPIView.as_view(content_negotiation_class=DefaultContentNegotiation), name="api-schema"),
    path("docs/", TemplateView.as_view(template_name="frontend/tokens/reference.html"), name="api-reference"),
]
