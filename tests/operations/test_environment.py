import pytest
from django.core.exceptions import ImproperlyConfigured

from catalog import environment

READERS = {
    "ACERVO_BASE_URL": lambda folder: environment.base_url(),
    "ACERVO_ALLOWED_HOSTS": lambda folder: environment.allowed_hosts(""),
    "ACERVO_TRUSTED_PROXIES": lambda folder: environment.trusted_proxies(),
    "ACERVO_LOG_LEVEL": lambda folder: environment.log_level(),
    "ACERVO_DEBUG": lambda folder: environment.switch("ACERVO_DEBUG"),
    "ACERVO_SECRET_KEY": environment.secret_key,
    "ACERVO_REPLICA_URLS": environment.databases,
    "DATABASE_URL": environment.databases,
}


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("ACERVO_BASE_URL", "acervo.example.org"),
        ("ACERVO_BASE_URL", "https://[acervo"),
        ("ACERVO_BASE_URL", "https://acervo.example.org:porta"),
        ("ACERVO_BASE_URL", "https://ana:s3cr3t@acervo.example.org"),
        ("ACERVO_ALLOWED_HOSTS", "https://acervo.example.org"),
        ("ACERVO_TRUSTED_PROXIES", "proxy.example.org"),
        ("ACERVO_LOG_LEVEL", "loud"),
        ("ACERVO_DEBUG", "no"),
        ("ACERVO_SECRET_KEY", "s3cr3t"),
        ("ACERVO_REPLICA_URLS", "sqlite:///copy.sqlite3"),
        ("DATABASE_URL", "mysql://ana:s3cr3t@db.example.org/acervo"),
        ("DATABASE_URL", "postgresql://ana:s3cr3t#@db.example.org/acervo"),
    ],
)
def test_a_bad_setting_is_named_and_its_secret_is_not(monkeypatch, tmp_path, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=name) as refused:
        READERS[name](tmp_path)
    assert "s3cr3t" not in str(refused.value)


def test_any_host_is_answered_until_one_is_named(monkeypatch):
    assert environment.allowed_hosts("") == ["*"]
    monkeypatch.setenv("ACERVO_ALLOWED_HOSTS", "old.example.org, .example.net")
    hosts = environment.allowed_hosts("http://[2001:db8::1]:8000")
    assert hosts[:3] == ["old.example.org", ".example.net", "[2001:db8::1]"] and "*" not in hosts
