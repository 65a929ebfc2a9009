"""Where a server is, and how to get in."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import grpc

from .errors import InvalidError

StrPath = str | os.PathLike[str]
DEFAULT_URL = "127.0.0.1:7878"


@dataclass(frozen=True, kw_only=True)
class TlsOptions:
    """The PEM files for an `https://` address."""

    ca: StrPath | None = None
    """The only authorities to trust. Default: gRPC's own list."""
    cert: StrPath | None = None
    """The certificate to show, if the server asks for one."""
    key: StrPath | None = None
    """Its private key."""


class Endpoint:
    def __init__(self, url: str, key: str | None, tls: TlsOptions | None) -> None:
        try:
            parts = urlsplit(url if "://" in url else f"http://{url}")
            host, port = parts.hostname, parts.port
        except ValueError as error:
            raise InvalidError(f"the address is not valid: {error}") from None
        if parts.scheme not in ("http", "https") or not host or parts.path.strip("/") or parts.query or parts.username:
            raise InvalidError("an address looks like localhost:7878 or https://db.example.org:7878")
        is_secure = parts.scheme == "https"
        if tls and not is_secure:
            raise InvalidError("TLS files need an address that starts with https://")
        if key is not None and not re.fullmatch(r"[!-~]+", key.strip()):
            raise InvalidError("a key is one word of ASCII, as `nearish keys create` prints it")
        self._target = parts.netloc.rstrip(":") + ("" if port is not None else ":443" if is_secure else ":80")
        self._credentials = _credentials(tls or TlsOptions()) if is_secure else None
        self._options = [
            ("grpc.max_receive_message_length", -1),
            # Else a retry would fail at once for a second, with no new attempt to connect.
            ("grpc.initial_reconnect_backoff_ms", 100),
            ("grpc.max_reconnect_backoff_ms", 1000),
            ("grpc.enable_http_proxy", int(host not in ("localhost", "127.0.0.1", "::1"))),
        ]
        self.url = f"{parts.scheme}://{self._target}"
        self.metadata = (("authorization", f"Bearer {key.strip()}"),) if key else ()

    def channel(self, api: Any) -> Any:
        """Opens a channel of `grpc` or of `grpc.aio`."""
        if self._credentials:
            return api.secure_channel(f"dns:///{self._target}", self._credentials, self._options)
        return api.insecure_channel(f"dns:///{self._target}", self._options)


def _credentials(tls: TlsOptions) -> grpc.ChannelCredentials:
    if (tls.cert is None) != (tls.key is None):
        raise InvalidError("a client's certificate and its key go together")
    ca, key, cert = (None if path is None else Path(path).read_bytes() for path in (tls.ca, tls.key, tls.cert))
    return grpc.ssl_channel_credentials(ca, key, cert)
