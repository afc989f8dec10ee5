from celery import Celery
from kombu.transport.sqlalchemy import Transport

from knpc_dss.installation import select_settings

select_settings()

# The embedded queue is polled, once a second by default. Given as a transport option, this would reach SQLAlchemy.
Transport.polling_interval = 0.1

app = Celery("knpc_dss")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
app.set_default()
