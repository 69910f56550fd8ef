"""Java's stores of certificates and keys, as Kinetica's users have them."""

import hashlib
import secrets
import ssl
import tempfile
from pathlib import Path

from .._exchange import Exchange, Json
from .._optional import import_optional
from .driver import NOT_CONNECTED, DriverError
from .tls import client_context


def _trust(context: ssl.SSLContext, core: Exchange, path: str, password: str) -> None:
    store = core.call("http", trustStore={"bytes": Path(path).read_bytes().hex(), "password": password})
    if "check" in store and hashlib.sha1(bytes.fromhex(store["check"]["bytes"])).hexdigest() != store["check"]["sha1"]:
        raise ValueError(store["check"]["problem"])
    if "problem" in store:
        raise ValueError(store["problem"])
    context.load_verify_locations(cadata=bytes.fromhex("".join(store["certificates"])))


def _identify(context: ssl.SSLContext, path: str, password: str) -> None:
    """Python's ssl takes a key only from a file in PEM, so it stands in one for a moment, encrypted."""
    forms = import_optional("cryptography.hazmat.primitives.serialization", "cryptography")
    pkcs12 = import_optional("cryptography.hazmat.primitives.serialization.pkcs12", "cryptography")
    key, certificate, chain = pkcs12.load_key_and_certificates(Path(path).read_bytes(), password.encode() or None)
    if key is None or certificate is None:
        raise ValueError("it has no key with its certificate")
    secret = secrets.token_hex().encode()
    parts = [key.private_bytes(forms.Encoding.PEM, forms.PrivateFormat.PKCS8, forms.BestAvailableEncryption(secret))]
    parts += [link.public_bytes(forms.Encoding.PEM) for link in (certificate, *chain)]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "client.pem")
        file.write_bytes(b"".join(parts))
        context.load_cert_chain(file, password=secret)


def context_from_stores(tls: Json, core: Exchange) -> ssl.SSLContext:
    context = client_context(tls["checks"], tls["checks"])
    file = f"trust store {tls['trustStore']}"
    try:
        if tls["trustStore"]:
            _trust(context, core, tls["trustStore"], tls["trustStorePassword"])
        elif tls["checks"]:
            context.load_default_certs()
        file = f"key store {tls['keyStore']}"
        if tls["keyStore"]:
            _identify(context, tls["keyStore"], tls["keyStorePassword"])
    except (OSError, ValueError) as error:
        raise DriverError(NOT_CONNECTED, f"the TLS {file} cannot be used: {error}") from None
    return context
