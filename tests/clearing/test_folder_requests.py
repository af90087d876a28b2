"""The folder view counts the errors of an answer with the request that the folder has."""

from edieditor.clearing import folder_requests
from edieditor.clearing.folder import Folder
from edieditor.library.library import Library
from edieditor.settings import Settings
from tests.support.requests import answer, request


def test_the_folder_view_follows_the_request_and_remembers_the_result(tmp_path, monkeypatch):
    library, folder = Library(Settings()), tmp_path / "files"
    folder.mkdir()
    (folder / "answer.edi").write_text(answer(periods=[7]))
    (folder / "request.edi").write_text(request())

    def errors():
        listed = Folder(folder, library)
        list(listed.read(None))
        return next(facts.errors for entry, facts in listed.rows if entry.name == "answer.edi")

    assert errors() == 1
    with monkeypatch.context() as patch:
        patch.setattr(folder_requests, "Document", None)
        assert errors() == 1
    (folder / "request.edi").unlink()
    assert errors() == 0
    (folder / "late.edi").write_text(request(periods=2))
    assert errors() == 2
