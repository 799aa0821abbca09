from django.db import models


class JobRun(models.Model):
    """When a scheduled job last ended, on whichever node."""

    name = models.CharField(max_length=100, primary_key=True)
    ended = models.DateTimeField()

    def __str__(self) -> str:
        return self.name


class SignInAttempt(models.Model):
    """A password that was wrong, or is still being checked."""

    at = models.DateTimeField(auto_now_add=True, db_index=True)
    # A keyed digest: people type their password in the name's box.
    account = models.CharField(max_length=64, db_index=True)
    client = models.CharField(max_length=64, db_index=True)

    def __str__(self) -> str:
        return f"{self.client} {self.at}"
