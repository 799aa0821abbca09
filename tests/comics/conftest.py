from tests.support.comics import bento, lia

__all__ = ["bento", "lia"]
