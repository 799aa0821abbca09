"""What amending acts do to a law: suggested changes, their review, and the text on a date."""
