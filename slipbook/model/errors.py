"""Failures whose message is meant for the user, in one line."""


class SlipbookError(Exception):
    """Base of every failure that slipbook expects and can explain."""


class InputError(SlipbookError):
    """A file or an argument cannot be used. The message names it and the cause."""


class NotFoundError(SlipbookError):
    """A book, provision, version or item does not exist."""


class ConflictError(SlipbookError):
    """Someone else decided first, or the workspace is busy."""
