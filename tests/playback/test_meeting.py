import socket
from contextlib import closing

from legacyarrays.playback import meeting


def test_without_unix_sockets_only_a_caller_with_the_secret_is_let_in(monkeypatch, tmp_path):
    monkeypatch.setattr(meeting, "_HAS_UNIX_SOCKETS", False)
    path = tmp_path / "control"
    with closing(meeting.Listener(str(path))) as listener:
        with socket.create_connection(("127.0.0.1", int(path.read_text().split()[0]))) as stranger:
            stranger.sendall(b"x" * 32)
            assert listener.accept() is None
        with meeting.connect(str(path)) as program, listener.accept() as test:
            program.sendall(b"null\n")
            assert test.recv(99) == b"null\n"
