"""Ways to use the desk: as a running command, and page by page with no browser."""

import io
import re
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.parse import urlencode, urljoin, urlsplit

from jinja2 import MemcachedBytecodeCache
from lxml import html
from werkzeug.datastructures import MultiDict

from slipbook.desk import create_app

TOKEN = "token"
OFFICER = "Rules Officer"


class _Shelf(dict):
    set = dict.__setitem__


# Every test makes an application of its own, and would otherwise compile each template again.
_COMPILED = MemcachedBytecodeCache(_Shelf())


@contextmanager
def running(folder):
    """Runs `slipbook desk` on a workspace, and gives the address that it prints."""
    command = [sys.executable, "-m", "slipbook", "-C", str(folder), "desk", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
        try:
            yield re.search(r"http://\S+", process.stdout.readline())[0]
        finally:
            process.terminate()


class Visitor:
    """One browser's way through the pages."""

    def __init__(self, cell, **options):
        self.cell = cell
        self.client = create_app(cell, TOKEN, **options).test_client()
        self.client.application.testing = True
        self.client.application.jinja_env.bytecode_cache = _COMPILED

    def get(self, path, **query):
        return self._request("GET", f"/{TOKEN}{path}" + (f"?{urlencode(query)}" if query else ""))

    def upload(self, *files, **fields):
        """Sends (name, bytes) pairs, and gives the page that follows the work on them."""
        data = {"files": [(io.BytesIO(content), name) for name, content in files], **fields}
        return self._request("POST", f"/{TOKEN}/take", data).finished()

    def _request(self, method, url, data=None):
        headers = {"Origin": "http://localhost"}
        return Page(self, self.client.open(url, method=method, data=data, headers=headers, follow_redirects=True))


class Page:
    def __init__(self, visitor, response):
        self.visitor, self.response, self.status = visitor, response, response.status_code
        self.url = response.request.url

    @property
    def tree(self):
        return html.fromstring(self.response.text)

    @property
    def text(self):
        return " ".join(self.texts("//main"))

    def texts(self, xpath):
        return [" ".join(node.text_content().split()) for node in self.tree.xpath(xpath)]

    def value(self, name):
        return self.tree.xpath(f"//main//*[@name='{name}']")[0].value

    def follow(self, words):
        link = self.tree.xpath(f"//a[starts-with(normalize-space(), '{words}')]")[0]
        return self.visitor._request("GET", self._path(link.get("href")))

    def press(self, words, **typed):
        """Sends the form of the button that begins with these words, signed, with `typed` in place of its fields."""
        button = self.tree.xpath(f"//form//button[not(@type)][starts-with(normalize-space(), '{words}')]")[0]
        form = next(button.iterancestors("form"))
        fields = MultiDict((name, value.removeprefix("\n")) for name, value in form.form_values())
        for name, value in {"by": OFFICER, button.get("name"): button.get("value"), **typed}.items():
            if name:
                fields.setlist(name.replace("__", "-"), value if isinstance(value, list) else [value])
        url = self._path(button.get("formaction") or form.get("action") or self.url)
        if form.method == "GET":
            return self.visitor._request("GET", f"{url.partition('?')[0]}?{urlencode(list(fields.items(multi=True)))}")
        return self.visitor._request("POST", url, fields)

    def finished(self):
        page = self
        while page.tree.xpath("//*[@data-poll]"):
            time.sleep(0.02)
            page = self.visitor._request("GET", self._path(self.url))
        return page

    def _path(self, link):
        return urlsplit(urljoin(self.url, link))._replace(scheme="", netloc="", fragment="").geturl()
