"""`python -m slipbook` is the `slipbook` command."""

from slipbook.cli import main

main()
