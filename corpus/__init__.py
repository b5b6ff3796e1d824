"""The documents of a fictional railway, which `slipbook example` copies."""
