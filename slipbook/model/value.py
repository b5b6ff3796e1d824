"""The base of every model type."""

import msgspec


class Value(msgspec.Struct, frozen=True, omit_defaults=True):
    """Immutable, comparable, and stored as JSON by field name. Copy with `msgspec.structs.replace`."""
