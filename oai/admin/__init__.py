from oai.admin import source

__all__ = ["source"]
