"""Whether an act is in force. `Law.force` holds it, and the write path keeps it right."""

from catalog.laws.force.marks import Force as Force
from catalog.laws.force.marks import force_of as force_of
