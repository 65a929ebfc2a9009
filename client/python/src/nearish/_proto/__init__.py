# Generated from the .proto files by tools/generate.py. Do not edit.
from .annotation_service_pb2 import *
from .backup_service_pb2 import *
from .collection_pb2 import *
from .collection_service_pb2 import *
from .correction_service_pb2 import *
from .entity_service_pb2 import *
from .evaluation_service_pb2 import *
from .key_service_pb2 import *
from .linkage_pb2 import *
from .linkage_service_pb2 import *
from .metric_service_pb2 import *
from .record_pb2 import *
from .record_service_pb2 import *
from .search_pb2 import *
from .search_service_pb2 import *
from .sequence_pb2 import *
from .sequence_service_pb2 import *
from .server_service_pb2 import *
from .transfer_service_pb2 import *

FILES = [
    "nearish/v1/annotation_service.proto",
    "nearish/v1/backup_service.proto",
    "nearish/v1/collection.proto",
    "nearish/v1/collection_service.proto",
    "nearish/v1/correction_service.proto",
    "nearish/v1/entity_service.proto",
    "nearish/v1/evaluation_service.proto",
    "nearish/v1/key_service.proto",
    "nearish/v1/linkage.proto",
    "nearish/v1/linkage_service.proto",
    "nearish/v1/metric_service.proto",
    "nearish/v1/record.proto",
    "nearish/v1/record_service.proto",
    "nearish/v1/search.proto",
    "nearish/v1/search_service.proto",
    "nearish/v1/sequence.proto",
    "nearish/v1/sequence_service.proto",
    "nearish/v1/server_service.proto",
    "nearish/v1/transfer_service.proto",
]
