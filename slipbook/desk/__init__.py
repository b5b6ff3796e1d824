"""The desk: local pages in which a rules cell posts slips, settles doubts and drafts the next slip."""

from slipbook.desk.app import create_app

__all__ = ["create_app"]
