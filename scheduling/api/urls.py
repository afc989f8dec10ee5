from django.urls import path
from rest_framework.routers import SimpleRouter

from scheduling.api.calendar_feed import CalendarFeedViewSet
from scheduling.api.periods import PeriodViewSet
from scheduling.api.rosters import RosterViewSet
from scheduling.api.runs import RunViewSet

router = SimpleRouter()
router.register("periods", PeriodViewSet, "period")
router.register("runs", RunViewSet, "run")
router.register("rosters", RosterViewSet, "roster")

_feed = CalendarFeedViewSet.as_view({"get": "retrieve", "post": "create", "delete": "destroy"})
urlpatterns = [path("calendar-feed/", _feed, name="calendar-feed"), *router.urls]
