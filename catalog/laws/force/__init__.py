"""Whether an act is in force. `Law.force` holds it, and the write path keeps it right."""

from catalog.laws.force.marks import Force, force_of

__all__ = ["Force", "force_of"]
