from dataclasses import dataclass, field


@dataclass(frozen=True)
class Address:
    """A database and a login. What is empty comes from the ``spark.iris.master`` settings."""

    # A URL may hold a password too.
    url: str = field(default="", repr=False)
    user: str = ""
    password: str = field(default="", repr=False)


def login_options(address: Address | str, user: str = "", password: str = "") -> dict[str, str]:
    if isinstance(address, Address):
        return login_options(address.url, user or address.user, password or address.password)
    return {"url": address, "user": user, "password": password}
