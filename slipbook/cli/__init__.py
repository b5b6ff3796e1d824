"""The command line: thin commands over the Python API."""

from slipbook.cli.app import main

__all__ = ["main"]
