"""The two ways in which checking stops (spec/format.md, Order of checking)."""

from collections.abc import Iterator
from contextlib import contextmanager


class Rejection(Exception):
    """The certificate breaks a rule of the specification. This says nothing about its claim."""


class BeyondLimit(Exception):
    """Checking would take more than the effort allows. This says nothing about the claim either."""


def require(condition: object, message: str) -> None:
    if not condition:
        raise Rejection(message)


def shown(value: object) -> str:
    """A value from the certificate, shortened and escaped so that it cannot pose as the verifier's own words."""
    text = str(value)
    return ascii(text if len(text) <= 60 else text[:57] + "...")


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put the name of a node or step in front of whatever stops the check there."""
    try:
        yield
    except (Rejection, BeyondLimit) as stop:
        raise type(stop)(f"{place}: {stop}") from None
