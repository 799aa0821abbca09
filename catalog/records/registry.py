"""The registered kinds by name. It imports nothing, so that models and kinds can both use it."""

from typing import Any

KINDS: dict[str, Any] = {}
