"""The public pages of comics."""
