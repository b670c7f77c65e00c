"""The claims of spec/powers.md, which need no nodes."""

import json

from handwritten import Draft

from certdf.verifier import check


def checked(claim):
    return check(json.dumps({**Draft("x").header, "nodes": [], "steps": [], "claim": claim}))
