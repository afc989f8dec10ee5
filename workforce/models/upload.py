from datetime import timedelta

from django.db import models
from django.utils import timezone

from workforce.models.user import User

_KEPT_FOR = timedelta(days=1)


class Upload(models.Model):
    """A file between its preview and its import. It is in the database so that any web process can go on with it."""

    user = models.ForeignKey(User, models.CASCADE, related_name="uploads")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name

    @classmethod
    def drop_old(cls) -> None:
        cls.objects.filter(created_at__lt=timezone.now() - _KEPT_FOR).only("id").delete()
