"""What a call raises. The text of an exception is the server's message, or the client's own."""

__all__ = [
    "AlreadyExistsError",
    "CancelledError",
    "DamagedError",
    "DeadlineExceededError",
    "ExhaustedError",
    "FailedPreconditionError",
    "InternalError",
    "InvalidError",
    "NearishError",
    "NotFoundError",
    "PermissionDeniedError",
    "UnauthenticatedError",
    "UnavailableError",
    "UnimplementedError",
]


class NearishError(Exception):
    """Any failure of a call."""

    code: str | None = None
    """The name of the gRPC status, such as "NOT_FOUND". None if the client found the fault itself."""


class InvalidError(NearishError, ValueError):
    """A bad name, record, metric or option, or something over its limit."""


class NotFoundError(NearishError, LookupError):
    """No such collection, record, plug-in or key."""


class AlreadyExistsError(NearishError):
    """The name of the collection or key is taken."""


class UnauthenticatedError(NearishError):
    """The key is missing, unknown or revoked."""


class PermissionDeniedError(NearishError):
    """The key's role or collections do not allow the call."""


class FailedPreconditionError(NearishError):
    """The data is in a newer format, or a fitted blend or a trained model must be made again."""


class DamagedError(NearishError):
    """A stored file is damaged."""


class ExhaustedError(NearishError):
    """The server's disk is full, or it is overloaded."""


class DeadlineExceededError(NearishError, TimeoutError):
    """The deadline passed. A write may or may not have been applied."""


class CancelledError(NearishError):
    """The call was given up before its end."""


class UnavailableError(NearishError, ConnectionError):
    """The server is stopping, was not reached, or could not be started."""


class UnimplementedError(NearishError):
    """The server is older than this client, and lacks the call."""


class InternalError(NearishError):
    """An I/O error, or a fault in the server."""


_BY_CODE: dict[str, type[NearishError]] = {
    "INVALID_ARGUMENT": InvalidError,
    "OUT_OF_RANGE": InvalidError,
    "NOT_FOUND": NotFoundError,
    "ALREADY_EXISTS": AlreadyExistsError,
    "UNAUTHENTICATED": UnauthenticatedError,
    "PERMISSION_DENIED": PermissionDeniedError,
    "FAILED_PRECONDITION": FailedPreconditionError,
    "DATA_LOSS": DamagedError,
    "RESOURCE_EXHAUSTED": ExhaustedError,
    "DEADLINE_EXCEEDED": DeadlineExceededError,
    "ABORTED": CancelledError,
    "CANCELLED": CancelledError,
    "UNAVAILABLE": UnavailableError,
    "UNIMPLEMENTED": UnimplementedError,
}


def _from_status(code: str, message: str | None) -> NearishError:
    error = _BY_CODE.get(code, InternalError)(message or code)
    error.code = code
    return error
