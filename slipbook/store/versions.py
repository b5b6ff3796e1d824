"""A history as bytes. Versions share their unchanged provisions, so each provision is written once."""

import msgspec
from msgspec.structs import replace

from slipbook.model import History, Provision, Value


class _Packed(Value, frozen=True):
    """`nodes` are childless provisions with the positions of their children, which come before them."""

    history: History
    nodes: list[tuple[Provision, tuple[int, ...]]]
    roots: list[tuple[int, ...]]


def pack(history: History) -> bytes:
    nodes: list[tuple[Provision, tuple[int, ...]]] = []
    positions: dict[int, int] = {}

    def position(provision: Provision) -> int:
        if id(provision) not in positions:
            nodes.append((replace(provision, children=()), tuple(map(position, provision.children))))
            positions[id(provision)] = len(nodes) - 1
        return positions[id(provision)]

    roots = [tuple(map(position, version.book.provisions)) for version in history.versions]
    bare = tuple(replace(version, book=replace(version.book, provisions=())) for version in history.versions)
    return msgspec.json.encode(_Packed(replace(history, versions=bare), nodes, roots))


def unpack(data: bytes) -> History:
    packed = msgspec.json.decode(data, type=_Packed)
    built: list[Provision] = []
    for node, children in packed.nodes:
        built.append(replace(node, children=tuple(built[n] for n in children)) if children else node)
    versions = tuple(
        replace(version, book=replace(version.book, provisions=tuple(built[n] for n in roots)))
        for version, roots in zip(packed.history.versions, packed.roots, strict=True)
    )
    return replace(packed.history, versions=versions)
