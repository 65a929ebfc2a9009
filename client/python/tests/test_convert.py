from nearish import _proto as pb
from nearish._convert import read, read_hits_only
from nearish.types import SearchResult


def test_the_quick_reader_keeps_every_flag_of_a_result():
    fields = pb.SearchResult.DESCRIPTOR.fields
    flags = [field.name for field in fields if field.type == field.TYPE_BOOL and field.name != "continues"]
    assert "stale" in flags
    for flag in flags:
        result = pb.SearchResult(hits=[pb.Hit(id="1", text="東京", score=0.5)], **{flag: True})
        assert getattr(read_hits_only("q", result), flag)
        assert read_hits_only("q", result) == read(SearchResult, result, query="q")
