"""Each call of the API, described once as a plan. See `nearish._plans`."""

from .._session import Session
from .entities import EntityCalls
from .files import FileCalls
from .records import RecordCalls
from .search import ComparisonCalls, SearchCalls
from .sequences import PairCalls, SequenceCalls
from .server import ServerCalls
from .tables import TableCalls
from .text import TextCalls, TransferCalls


class CollectionCalls(RecordCalls, FileCalls, SearchCalls, TextCalls, SequenceCalls, EntityCalls):
    pass


class ClientCalls(ServerCalls, ComparisonCalls, TableCalls, PairCalls, TransferCalls):
    def __init__(self, session: Session) -> None:
        self._session = session

    @property
    def url(self) -> str:
        """The server's address."""
        return str(self._session.transport.endpoint.url)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self.url}>"
