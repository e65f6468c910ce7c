"""A Dask cluster as an executor."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from fracalg.errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Executor


@contextmanager
def dask_executor(address: str, connect_timeout: float = 10) -> Iterator[Executor]:
    """An executor on the running Dask scheduler at `address`, whose workers must have fracalg installed."""
    if not (isinstance(address, str) and address.strip()):
        raise InputError(f"a scheduler's address looks like tcp://HOST:PORT, not {address!r}")
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install 'fracalg[dask]'") from None
    try:
        client = Client(address, timeout=connect_timeout, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        yield client.get_executor(pure=False)
