"""Models on a slit disk, written as lists of terms."""

from closed_form_drafts import close
from flint import acb, arb, fmpq

from certdf.verifier.closed_forms.local_model import Model, SlitDisk
from certdf.verifier.kernel.budget import Budget


def keyed(terms):
    """Each (a, b, c) stands for c·t^a·ℓ^b."""
    return [((fmpq(a), -fmpq(b)), c if isinstance(c, acb | arb) else fmpq(c)) for a, b, c in terms]


def model(terms, rest=(), length=3, depth=3, over_pi=None):
    return Model(SlitDisk([], depth, length, Budget(1), None), keyed(terms), keyed(rest), over_pi=over_pi)


def assert_model(found, terms, rest):
    for own, expected in ((found.terms, keyed(terms)), (found.rest, keyed(rest))):
        assert [key for key, _ in own] == [key for key, _ in expected]
        assert all(close(a, b) for (_, a), (_, b) in zip(own, expected, strict=True))
