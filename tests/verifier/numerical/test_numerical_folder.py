"""The numerical rules as a whole: FLINT's settings, the schema, and what they load."""

import json

import jsonschema
from flint import ctx
from handwritten import cassini, mehler, stopped, verified
from handwritten_routes import (
    LOG,
    apply,
    arctangent,
    elliptic,
    oracle_precision,  # noqa: F401
    root,
    route,
    transition,
)
from places import REPOSITORY
from verifier_alone import folders, run_alone

from certdf.certificate.models import CertificateModel


def test_the_settings_of_flint_are_restored():
    certificates, before = (elliptic(), elliptic(inverse=1, terms=1)), (ctx.prec, ctx.cap)
    verified(certificates[0])
    stopped(certificates[1], "not shown to converge")
    assert (ctx.prec, ctx.cap) == before


def test_the_models_fit():
    point_at_root = transition(LOG, route([apply("exp", root([-2, 0, 1], "1"))]), [[1, 0], [0, 1]])
    for certificate in (elliptic(), arctangent(), point_at_root):
        verified(certificate)
        jsonschema.validate(certificate, json.loads((REPOSITORY / "spec" / "schema.json").read_text(encoding="utf-8")))
        model = CertificateModel.model_validate_json(json.dumps(certificate))
        assert model.model_dump(mode="json", by_alias=True) == certificate


def test_the_folder_runs_alone_and_exact_claims_load_no_numerical_rule(tmp_path):
    process, numerical = run_alone(tmp_path / "numerical", elliptic(), arctangent())
    assert process.returncode == 0 and process.stdout.count("proved: ") == 2
    rules = {f"numerical/{name}.py" for name in ("balls", "roots", "constants", "local_bases", "tails", "summation")}
    rules |= {f"numerical/{name}.py" for name in ("routes", "transition", "value")}
    _, exact = run_alone(tmp_path / "exact", cassini(), mehler())
    assert rules <= set(numerical) and "kernel/ring.py" in exact and "numerical" not in folders(exact)
    assert "numerical/branches.py" not in numerical
