"""The client of Nearish, a database for finding things that are spelled almost right."""

from . import aio, errors, types
from ._client import Client, Collection, connect, local
from ._endpoint import TlsOptions
from ._frames import Deduped, Linked, to_pandas, to_polars
from ._shortcuts import dedupe, fuzzy_join, link
from .errors import *
from .types import *

__all__ = [
    "Client",
    "Collection",
    "Deduped",
    "Linked",
    "TlsOptions",
    "aio",
    "connect",
    "dedupe",
    "fuzzy_join",
    "link",
    "local",
    "to_pandas",
    "to_polars",
]
__all__ += errors.__all__
__all__ += types.__all__
