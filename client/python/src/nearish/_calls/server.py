"""The calls on a whole server: its collections, metrics, keys and backups."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Sequence
from pathlib import Path

from .. import _proto as pb
from .. import types
from .._convert import build, read
from .._endpoint import StrPath
from .._plans import Plan, call
from .._session import Exchange, Handle
from ..errors import InternalError


class ServerCalls(Handle):
    @call
    def server_info(self) -> Plan[types.ServerInfo]:
        """Gives the server's version."""
        return read(types.ServerInfo, (yield from self._session.one(pb.GetServerInfoRequest())))

    @call
    def collections(self) -> Plan[list[str]]:
        """Names every collection, in order."""
        return list((yield from self._session.one(pb.ListCollectionsRequest())).names)

    @call
    def metrics(self) -> Plan[list[types.MetricInfo]]:
        """Describes the built-in metrics, and then the plug-ins."""
        return [
            read(types.MetricInfo, each) for each in (yield from self._session.one(pb.ListMetricsRequest())).metrics
        ]

    @call
    def register_plugin(self, name: str, module: bytes) -> Plan[bool]:
        """Stores a WebAssembly module as a metric, and says whether it replaced another."""
        return bool((yield from self._session.one(build(pb.RegisterPluginRequest, name=name, module=module))).replaced)

    @call
    def plugin(self, name: str) -> Plan[bytes]:
        """Reads a plug-in's module back."""
        return bytes((yield from self._session.one(pb.GetPluginRequest(name=name))).module)

    @call
    def remove_plugin(self, name: str) -> Plan[None]:
        """Removes a plug-in."""
        yield from self._session.one(pb.RemovePluginRequest(name=name))

    @call
    def create_key(self, name: str, role: types.Role, *, collections: Sequence[str] = ()) -> Plan[str]:
        """Makes an API key, and gives its secret, which is never shown again. The first one shuts the server."""
        key = build(pb.Key, name=name, role=role, collections=collections)
        return str((yield from self._session.one(pb.CreateKeyRequest(key=key))).secret)

    @call
    def keys(self) -> Plan[list[types.KeyInfo]]:
        """Describes the keys, in order of name."""
        return [read(types.KeyInfo, key) for key in (yield from self._session.one(pb.ListKeysRequest())).keys]

    @call
    def revoke_key(self, name: str) -> Plan[int]:
        """Removes a key for good, and says how many are left."""
        return int((yield from self._session.one(pb.RevokeKeyRequest(name=name))).remaining)

    @call
    def check(self) -> Plan[types.Checked]:
        """Verifies every stored byte, and mends derived files. Damage is in the result, and is no exception."""
        return read(types.Checked, (yield from self._session.one(pb.CheckRequest())))

    @call
    def backup(self, path: StrPath, *, skip: Sequence[str] = ()) -> Plan[types.BackupContents]:
        """Writes the file that `nearish restore` reads. It appears at `path` only once it is whole."""
        path, contents = Path(path), None
        handle, partial = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
        try:
            with (
                os.fdopen(handle, "wb") as file,
                Exchange(self._session, build(pb.BackupRequest, skip=skip)) as exchange,
            ):
                while (reply := (yield from exchange.next())) is not None:
                    file.write(reply.data)
                    contents = reply.contents if reply.HasField("contents") else None
                file.flush()
                os.fsync(handle)
            if contents is None:
                raise InternalError("the server's reply ended inside the backup")
            Path(partial).replace(path)
        finally:
            Path(partial).unlink(missing_ok=True)
        return read(types.BackupContents, contents)
