"""Which authority files are strict, and so stop a record whose heading they lack."""

from collections.abc import Sequence

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.store.authority import authorities
from workstation.store.authority.authorities import strict_files
from workstation.store.authority.authority_forms import sizes
from workstation.store.catalogue import Catalogue

__all__ = ["sizes", "strict_files"]


@needs(Right.AUTHORITIES)
def set_strict(catalogue: Catalogue, kinds: Sequence[str], strict: bool) -> None:
    authorities.set_strict(catalogue, kinds, strict)
