import errno
import http.client
import mimetypes
import socket
import tempfile
from urllib.parse import urlsplit

import pytest
from support.desk import Visitor, running

from slipbook import InputError, Workspace
from slipbook.desk.app import LARGEST_UPLOAD
from slipbook.desk.server import Server


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with running(tmp_path_factory.mktemp("guarded")) as printed:
        yield urlsplit(printed)


def ask(address, path, method="GET", **headers):
    connection = http.client.HTTPConnection(address.hostname, address.port)
    try:
        connection.request(method, path, headers={name.replace("_", "-"): value for name, value in headers.items()})
        response = connection.getresponse()
        response.text = response.read().decode()
        return response
    finally:
        connection.close()


def test_the_printed_address_is_on_loopback_and_opens_the_desk(address):
    assert address.hostname == "127.0.0.1"
    assert "Welcome to the desk" in ask(address, address.path).text
    assert ask(address, address.path, Host=f"localhost:{address.port}").status == 200


def test_each_start_makes_a_new_token(address, tmp_path):
    with running(tmp_path) as other:
        assert ask(address, urlsplit(other).path).status == 403
        assert len(urlsplit(other).path) > 30


@pytest.mark.parametrize(
    "path", ["/", "/static/frame.css", "/books/gsr/", "/wrong/", "/%E0%A4%B0/", "{short}/", "{short}xx/"]
)
def test_nothing_is_served_without_the_token(address, path):
    refused = ask(address, path.format(short=address.path[:-2]))
    assert refused.status == 403
    assert address.path.strip("/") not in refused.text


@pytest.mark.parametrize("host", ["rules.example", "rules.example:{port}", "127.0.0.1", "127.0.0.1.example:{port}", ""])
def test_another_host_name_is_refused(address, host):
    assert ask(address, address.path, Host=host.format(port=address.port)).status == 403


@pytest.mark.parametrize("method", ["GET", "POST"])
@pytest.mark.parametrize("origin", ["http://rules.example", "null", "http://127.0.0.1", "https://127.0.0.1:{port}"])
def test_another_origin_is_refused(address, method, origin):
    assert ask(address, f"{address.path}take", method, Origin=origin.format(port=address.port)).status == 403


def test_a_form_must_say_where_it_comes_from(address):
    assert ask(address, f"{address.path}take", "POST").status == 403
    assert "Choose the file" in ask(address, f"{address.path}take", "POST", Origin=f"http://{address.netloc}").text


@pytest.mark.parametrize("path", ["", "missing", "static/keys.js"])
def test_every_answer_forbids_outside_and_inline_content(address, path):
    policy = ask(address, address.path + path).getheader("Content-Security-Policy")
    assert "default-src 'none'" in policy
    assert "frame-ancestors 'none'" in policy
    assert "unsafe" not in policy


def test_the_server_refuses_an_oversized_upload_before_reading_it(address):
    headers = {"Origin": f"http://{address.netloc}", "Content_Length": str(LARGEST_UPLOAD + 1)}
    assert ask(address, f"{address.path}take", "POST", **headers).status == 413


def test_an_oversized_upload_is_explained_and_leaves_nothing(tmp_path):
    page = Visitor(Workspace(tmp_path), largest_upload=2**20).upload(("slip.txt", b"x" * 2**20), book="gsr")
    assert page.status == 413
    assert "up to 1 MB" in page.text
    assert not list(tmp_path.iterdir())


def test_an_upload_that_finds_the_disk_full_is_explained(tmp_path, monkeypatch):
    def full(self):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(tempfile.SpooledTemporaryFile, "rollover", full)
    page = Visitor(Workspace(tmp_path)).upload(("slip.txt", b"x" * 2**20), book="gsr")
    assert (page.status, "No space left" in page.text) == (400, True)


def test_a_port_in_use_is_explained(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(InputError, match="cannot be used"):
        Server(Workspace(tmp_path), taken.getsockname()[1])


def test_a_port_in_use_is_explained_in_the_words_of_windows(tmp_path, monkeypatch):
    def taken(self, address):
        raise OSError(10048, "Only one usage of each socket address is normally permitted")

    monkeypatch.setattr(socket.socket, "bind", taken)
    with pytest.raises(InputError, match=r"\(Only one usage [a-z ]+\); leave it out"):
        Server(Workspace(tmp_path))


@pytest.mark.parametrize(
    ("name", "kind"), [("keys.js", "text/javascript"), ("frame.css", "text/css"), ("icon.svg", "image/svg+xml")]
)
def test_scripts_and_styles_keep_their_types_whatever_the_system_calls_them(tmp_path, name, kind):
    mimetypes.add_type("text/plain", name[name.index(".") :])
    with Visitor(Workspace(tmp_path)).get(f"/static/{name}").response as response:
        assert response.mimetype == kind
