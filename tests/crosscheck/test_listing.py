import pytest

from pylrs.crosscheck import listing, mfiles
from pylrs.errors import InputError


def test_every_edit_applies(paper):
    published = listing.extract(paper)
    edited = listing.runnable(published)
    for edit in listing.EDITS:
        assert edit.old in "".join(published[edit.function].code.split())
        assert edit.new in edited[edit.function]


def test_a_folder_of_files_in_any_encoding_gives_the_same_listing(paper, tmp_path):
    published = listing.extract(paper)
    for name, function in published.items():
        text = function.code.replace("\n", "  % a comment\r\n")
        (tmp_path / f"{name}.m").write_text(text, encoding="utf-16")
    assert listing.extract(tmp_path).keys() == published.keys()


def test_changed_code_is_never_run(paper, tmp_path):
    for name, function in listing.extract(paper).items():
        (tmp_path / f"{name}.m").write_text(function.code.replace("100*eps", "101*eps"))
    with pytest.raises(InputError, match="pivot, tratodic differs"):
        listing.extract(tmp_path)


def test_the_own_edition_is_not_the_listing():
    with pytest.raises(InputError, match="differs from the published listing"):
        listing.extract(mfiles.folder())


@pytest.mark.parametrize(("content", "cause"), [(b"%PDF-1.5", "PDF"), (b"prose", "cannot find")])
def test_other_files_are_refused(tmp_path, content, cause):
    (tmp_path / "paper").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        listing.extract(tmp_path / "paper")
