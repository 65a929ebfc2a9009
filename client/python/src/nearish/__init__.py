"""The client of Nearish, a database for finding things that are spelled almost right."""

from . import aio as aio
from ._client import Client as Client
from ._client import Collection as Collection
from ._client import connect as connect
from ._client import dedupe as dedupe
from ._client import fuzzy_join as fuzzy_join
from ._client import link as link
from ._client import local as local
from ._endpoint import Tls as Tls
from .errors import *
from .frames import Deduped as Deduped
from .frames import Linked as Linked
from .frames import to_pandas as to_pandas
from .frames import to_polars as to_polars
from .types import *
