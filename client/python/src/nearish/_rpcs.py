"""The API's methods, as the descriptors give them."""

from dataclasses import dataclass
from typing import Any

from google.protobuf import descriptor_pool
from google.protobuf.descriptor_pb2 import MethodOptions, ServiceDescriptorProto

from . import _proto as pb


@dataclass(frozen=True)
class Rpc:
    path: str
    reply: Any
    streams_requests: bool
    streams_replies: bool
    is_idempotent: bool

    def stub(self, channel: Any, shape: str) -> Any:
        """The method on a channel, in a shape such as "unary_stream". On the wire, all shapes are alike."""
        return getattr(channel, shape)(self.path, _serialized, self.reply.FromString)


def _serialized(message: Any) -> Any:
    return message.SerializeToString()


def _by_request() -> dict[type, Rpc]:
    rpcs = {}
    for file in pb.FILES:
        for service in descriptor_pool.Default().FindFileByName(file).services_by_name.values():
            described = ServiceDescriptorProto()
            service.CopyToProto(described)
            for method in described.method:
                request, reply = (getattr(pb, name.split(".")[-1]) for name in (method.input_type, method.output_type))
                is_idempotent = method.options.idempotency_level != MethodOptions.IDEMPOTENCY_UNKNOWN
                path = f"/{service.full_name}/{method.name}"
                rpcs[request] = Rpc(path, reply, method.client_streaming, method.server_streaming, is_idempotent)
    return rpcs


RPCS = _by_request()
"""Each method has a request type of its own."""
