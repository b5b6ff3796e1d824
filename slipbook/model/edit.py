"""Edits: what a cell wants the next slip to do."""

from slipbook.model.address import Address
from slipbook.model.delta import Action
from slipbook.model.provision import Provision
from slipbook.model.value import Value


class Edit(Value, frozen=True):
    """A replace, insert, delete or renumber. `address` is the number in the book as it stands, or the one to insert.

    `wording` is all that the provision is to hold, less a GR's SRs. A replace with `new_address` also renumbers.
    """

    action: Action
    address: Address
    wording: Provision | None = None
    new_address: Address | None = None
