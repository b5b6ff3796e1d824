"""Compiler and change tracker for Indian Railways rulebooks.

What is named here, and in `slipbook.model`, is the public API. Every other module is internal.
"""

from slipbook.api.folders import write_example
from slipbook.api.workspace import Workspace
from slipbook.model import (
    Address,
    ConflictError,
    InputError,
    NotFoundError,
    SlipbookError,
    State,
    parse_address,
)
from slipbook.version import VERSION

__version__ = VERSION

__all__ = [
    "Address",
    "ConflictError",
    "InputError",
    "NotFoundError",
    "SlipbookError",
    "State",
    "Workspace",
    "parse_address",
    "write_example",
]
