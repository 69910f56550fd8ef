import ssl

from .._exchange import Json
from .driver import DriverError


def client_context(checks_chain: bool, checks_host: bool) -> ssl.SSLContext:
    """It trusts nothing yet, as loading the system's certificates takes longer than a small read."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname = checks_host
    context.verify_mode = ssl.CERT_REQUIRED if checks_chain else ssl.CERT_NONE
    return context


def tls_context(tls: Json) -> ssl.SSLContext:
    context = client_context(tls["checkChain"], tls["checkHost"])
    try:
        if tls["rootFile"]:
            context.load_verify_locations(tls["rootFile"])
        elif tls["checkChain"]:
            context.load_default_certs()
    except OSError as error:
        raise DriverError("", f"a TLS file cannot be read: {error} ({tls['rootFile']})") from None
    try:
        if tls["certificateFile"]:
            context.load_cert_chain(tls["certificateFile"], tls["keyFile"] or None, tls["keyPassword"])
    except OSError as error:
        raise DriverError("", f"the client's TLS certificate or key cannot be used: {error}") from None
    return context
