"""Loading a file, which the server reads."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from .. import _proto as pb
from .. import types
from .._chunks import CHUNK_BYTES, Progress, furthest, meter
from .._convert import build, read
from .._endpoint import StrPath
from .._plans import Plan, call
from .._session import CollectionHandle, Upload, request_id_or_new
from ..errors import InvalidError

if TYPE_CHECKING:
    from typing_extensions import Unpack


class FileCalls(CollectionHandle):
    @call
    def load_file(
        self,
        path: StrPath,
        *,
        request_id: str | None = None,
        progress: Progress = False,
        **options: Unpack[types.FileOptions],
    ) -> Plan[types.Uploaded]:
        """Stores a table, a list, sequences, a release or an archive of these, all or none, as `nearish load` does."""
        return self._upload(path, 0, request_id, progress, options)

    @call
    def preview_file(
        self, path: StrPath, *, limit: int = 10, progress: Progress = False, **options: Unpack[types.FileOptions]
    ) -> Plan[types.Uploaded]:
        """Gives the format and the first records that `load_file` would find, and stores nothing."""
        if not limit:
            # To the server, that would be a load.
            raise InvalidError("a preview has at least one record")
        return self._upload(path, limit, None, progress, options)

    def _upload(
        self,
        given: StrPath,
        preview_records: int,
        request_id: str | None,
        progress: Progress,
        options: types.FileOptions,
    ) -> Plan[types.Uploaded]:
        path = Path(given).expanduser()
        facts = path.stat()
        if stat.S_ISDIR(facts.st_mode):
            raise InvalidError(f"{path} is a folder: give a zip of it, or use `nearish load`")
        if unknown := [name for name in options if name not in types.FileOptions.__annotations__]:
            raise InvalidError(f'there is no option "{unknown[0]}": use {", ".join(types.FileOptions.__annotations__)}')
        start = build(
            pb.UploadStart,
            collection=self.name,
            file_name=os.fsencode(path.name).decode(errors="replace"),
            preview_records=preview_records,
            request_id=request_id_or_new(request_id),
            **options,
        )

        def messages() -> Iterator[pb.UploadFileRequest]:
            yield pb.UploadFileRequest(start=start)
            with path.open("rb") as file:
                sent = 0
                while data := file.read(CHUNK_BYTES):
                    yield pb.UploadFileRequest(data=data)
                    sent += len(data)
                    reach(sent)
            yield pb.UploadFileRequest(commit=pb.UploadCommit())

        # A pipe has no size, and cannot be read again.
        is_plain = stat.S_ISREG(facts.st_mode)
        with meter(progress, range(facts.st_size) if is_plain else None, unit="B", unit_scale=True) as advance:
            reach = furthest(advance)
            upload = Upload(pb.UploadFileRequest, messages, start.request_id, is_plain)
            return read(types.Uploaded, (yield from self._session.one(upload)))
