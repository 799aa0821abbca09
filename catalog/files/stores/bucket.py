"""The store in an S3 bucket. It needs the `s3` extra."""

import errno
import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any, cast

from boto3.s3.transfer import TransferConfig
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError
from storages.backends.s3 import S3Storage

from catalog.files.stores.base import DamageError, StoreError

_FULL = ("QuotaExceeded", "XMinioStorageFull", "InsufficientStorage")


class BucketStore(S3Storage):
    """Turns boto's errors into OSErrors. The endpoint, region and keys come from `AWS_*`."""

    def get_default_settings(self) -> dict[str, Any]:
        return super().get_default_settings() | {
            # Boto's defaults would keep a reader waiting for minutes on a store that is down.
            "client_config": Config(
                connect_timeout=5,
                read_timeout=30,
                retries={"mode": "standard", "total_max_attempts": 3},
                max_pool_connections=50,
            ),
            # One 8 MB part in memory at a time.
            "transfer_config": TransferConfig(use_threads=False),
            # Past this, an opened file goes to disk. The default never does.
            "max_memory_size": 1 << 20,
        }

    @property
    def _client(self) -> Any:
        """The bucket's client, which threads share: making one takes a tenth of a second."""
        return self.bucket.meta.client

    def _save(self, name: str, content: IO[bytes]) -> str:
        with self.explained(name):
            return super()._save(name, content)

    def _open(self, name: str, mode: str = "rb") -> Any:
        with self.explained(name):
            file = super()._open(name, mode)
            # Fetched now, so that a failure is explained too.
            file.seek(0)
            return file

    def exists(self, name: str) -> bool:
        try:
            with self.explained(name):
                self._client.head_object(Bucket=self.bucket_name, Key=self._normalize_name(name))
        except FileNotFoundError:
            return False
        return True

    def delete(self, name: str) -> None:
        with self.explained(name):
            super().delete(name)

    def open_part(self, name: str, start: int, stop: int) -> tuple[IO[bytes], int]:
        with self.explained(name):
            answer = self._client.get_object(
                Bucket=self.bucket_name,
                Key=self._normalize_name(name),
                Range=f"bytes={start}-{max(start, stop - 1)}",
            )
        size = answer.get("ContentRange", "").rpartition("/")[2] or answer["ContentLength"]
        return cast(IO[bytes], _Body(answer["Body"], self, name)), int(size)

    def check_usable(self) -> None:
        with self.explained():
            self._client.list_objects_v2(Bucket=self.bucket_name, Prefix=self._prefix, MaxKeys=1)

    def remove_leftovers(self, before: float) -> None:
        with self.explained():
            found = self._client.list_multipart_uploads(
                Bucket=self.bucket_name, Prefix=self._prefix
            )
            for each in found.get("Uploads", ()):
                if "Initiated" in each and each["Initiated"].timestamp() < before:
                    self._client.abort_multipart_upload(
                        Bucket=self.bucket_name, Key=each["Key"], UploadId=each["UploadId"]
                    )

    @property
    def _prefix(self) -> str:
        return f"{self.location}/" if self.location else ""

    @contextmanager
    def explained(self, name: str = "") -> Iterator[None]:
        """Raise boto's errors as those that a folder would give."""
        try:
            yield
        # Boto raises ValueError for an endpoint that is no address.
        except (BotoCoreError, ClientError, ValueError) as failure:
            code = (getattr(failure, "response", None) or {}).get("Error", {}).get("Code")
            if name and code in ("NoSuchKey", "404"):
                raise FileNotFoundError(errno.ENOENT, "No such file in the bucket", name) from None
            if code == "InvalidRange":
                raise DamageError(f"{name} is cut short.") from None
            raise StoreError(
                f"The file store s3://{self.bucket_name}/{self.location} cannot be used: "
                f"{str(failure).rstrip('.')}. Check ACERVO_FILES_URL and the AWS_* variables.",
                is_full=code in _FULL,
            ) from None


class _Body(io.BufferedIOBase):
    """An object's bytes as they arrive."""

    def __init__(self, body: Any, store: BucketStore, name: str) -> None:
        self._body, self._store, self._name = body, store, name

    def read(self, size: int | None = -1) -> bytes:
        with self._store.explained(self._name):
            return self._body.read(None if size == -1 else size)

    def close(self) -> None:
        self._body.close()
