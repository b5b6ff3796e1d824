"""Lets in only the browser that was given the desk's address."""

import hmac
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug import Response

LOOPBACK = "127.0.0.1"
HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    # With no-referrer, browsers would send a null Origin with our own forms.
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Guard:
    """Checks Host, Origin and the token before the application sees a request.

    The token is the first part of every path. A cookie would go to every other port of this machine as well.
    """

    def __init__(self, application: WSGIApplication, token: str) -> None:
        self._application = application
        self._token = token

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        token, _, path = environ.get("PATH_INFO", "").removeprefix("/").partition("/")
        if refusal := self._refusal(environ, token):
            return Response(refusal, 403, HEADERS, mimetype="text/plain")(environ, start_response)
        return self._application({**environ, "SCRIPT_NAME": f"/{token}", "PATH_INFO": f"/{path}"}, start_response)

    def _refusal(self, environ: WSGIEnvironment, token: str) -> str | None:
        host, origin, port = environ.get("HTTP_HOST"), environ.get("HTTP_ORIGIN"), environ["SERVER_PORT"]
        if host not in [f"{name}:{port}".removesuffix(":80") for name in (LOOPBACK, "localhost")]:
            return "The desk answers only at its own address on this computer."
        if origin != f"http://{host}" and (origin is not None or environ["REQUEST_METHOD"] not in ("GET", "HEAD")):
            return "The desk takes requests only from its own pages."
        if not hmac.compare_digest(token.encode(), self._token.encode()):
            return "This address is incomplete or out of date. Use the one that the desk showed when it was started."
        return None
