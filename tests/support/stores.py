"""Empty file stores: a folder, and a prefix in the bucket of a real S3 server on loopback."""

import io
import json
import os
import secrets
import shutil
import socket
import subprocess
from contextlib import ExitStack, suppress

import pytest

from catalog import environment
from catalog.files.storage import file_store, key_of
from tests.support.nodes import wait_until

BUCKET = "acervo"
IDENTITY = {
    "name": "tests",
    "credentials": [{"accessKey": "test", "secretKey": "test"}],
    "actions": ["Admin", "Read", "Write", "List"],
}
# With these, boto reads no one's own configuration, and asks no address but the endpoint.
AWS = {
    "AWS_ACCESS_KEY_ID": "test",
    "AWS_SECRET_ACCESS_KEY": "test",
    "AWS_DEFAULT_REGION": "us-east-1",
    "AWS_EC2_METADATA_DISABLED": "true",
    "AWS_CONFIG_FILE": os.devnull,
    "AWS_SHARED_CREDENTIALS_FILE": os.devnull,
    "no_proxy": "127.0.0.1",
}
BOTH_STORES = ["folder", pytest.param("s3", marks=pytest.mark.exhaustive)]


def free_ports(count):
    with ExitStack() as held:
        sockets = [held.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [each.getsockname()[1] for each in sockets]


def point_boto_at(endpoint, patch):
    for name in [name for name in os.environ if name.startswith("AWS_")]:
        patch.delenv(name)
    for name, value in (AWS | {"AWS_ENDPOINT_URL": endpoint}).items():
        patch.setenv(name, value)


@pytest.fixture(scope="session")
def s3_server(tmp_path_factory):
    """The address of a SeaweedFS that has an empty bucket."""
    if not shutil.which("weed"):
        pytest.skip("SeaweedFS (weed) is not installed")
    import boto3
    from botocore.exceptions import BotoCoreError, ClientError

    folder = tmp_path_factory.mktemp("s3")
    (folder / "s3.json").write_text(json.dumps({"identities": [IDENTITY]}))
    parts = ("s3", "master", "volume", "filer")
    names = [f"{part}.port{kind}" for part in parts for kind in ("", ".grpc")]
    flags = dict(zip(names, free_ports(len(names)), strict=True)) | {
        "dir": folder,
        "ip": "127.0.0.1",
        "ip.bind": "127.0.0.1",
        "master.telemetry": "false",
        "master.volumeSizeLimitMB": 1000,
        "volume.max": 20,
        "filer.localSocket": "filer.sock",
        "s3.localSocket": "s3.sock",
        "s3.config": "s3.json",
        "s3.port.iceberg": 0,
    }
    command = ["weed", "server", "-s3", *(f"-{name}={value}" for name, value in flags.items())]
    with (folder / "log").open("w") as log:
        own = {"PATH": os.environ["PATH"], "HOME": str(folder), "TMPDIR": str(folder)}
        server = subprocess.Popen(command, cwd=folder, env=own, stdout=log, stderr=log)
    address = f"http://127.0.0.1:{flags['s3.port']}"

    def has_bucket():
        assert server.poll() is None, (folder / "log").read_text()
        with suppress(BotoCoreError, ClientError):
            client.create_bucket(Bucket=BUCKET)
        with suppress(BotoCoreError, ClientError):
            return client.put_object(Bucket=BUCKET, Key="ready", Body=b"yes" * 1000)

    try:
        with pytest.MonkeyPatch.context() as patch:
            point_boto_at(address, patch)
            patch.setenv("AWS_MAX_ATTEMPTS", "1")
            client = boto3.Session().client("s3")
            wait_until(has_bucket, 120)
        yield address
    finally:
        server.kill()
        server.wait()
        shutil.rmtree(folder)


@pytest.fixture
def use_store(request, settings, monkeypatch, tmp_path_factory):
    """Switches this process to a new, empty "folder" or "s3". Gives its ACERVO_FILES_URL.

    Nodes made afterwards inherit it. An `endpoint` takes the place of the S3 server.
    """

    def use(kind, endpoint=None, bucket=BUCKET):
        if kind == "s3":
            point_boto_at(endpoint or request.getfixturevalue("s3_server"), monkeypatch)
            url = f"s3://{bucket}/tests/{secrets.token_hex(6)}"
        else:
            url = tmp_path_factory.mktemp("files").as_uri()
        monkeypatch.setenv("ACERVO_FILES_URL", url)
        settings.STORAGES = settings.STORAGES | {"files": environment.file_store(None)}
        return url

    return use


@pytest.fixture(params=BOTH_STORES)
def each_store(request, use_store):
    use_store(request.param)
    return request.param


def spoil(file, data=None):
    """Put other bytes in the place of an attachment's, or with None remove them."""
    if data is None:
        file_store().delete(key_of(file.sha256))
    else:
        file_store().save(key_of(file.sha256), io.BytesIO(data))
