from django.urls import path

from frontend.company import views

urlpatterns = [path("settings/", views.company, name="company")]
