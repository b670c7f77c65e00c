"""Drafts with irrational constants and branched series."""

from handwritten import Draft


class ConstantDraft(Draft):
    def __init__(self, *parameters, centre=None):
        super().__init__(*parameters)
        self.header |= {"constants": []} if centre is None else {"constants": [], "centre": centre}

    def constant(self, function, argument, law=None, uses=(), factor=None, upper=(), lower=()):
        """Its name. `uses` has names, or pairs of a weight and a name."""
        pairs = [(1, use) if isinstance(use, str) else use for use in uses]
        entry = {
            "name": f"c{len(self.header['constants'])}",
            "function": function,
            "argument": argument,
            "upper": list(upper),
            "lower": list(lower),
            "law": law and {"name": law, "uses": [[weight, int(name[1:])] for weight, name in pairs]},
            "factor": factor,
        }
        self.header["constants"].append(entry)
        return entry["name"]

    def sqrt(self, argument, factor=None):
        return self.constant("power", argument, "radical", factor=factor, upper=["1/2"])

    def hidden_zero(self):
        """sin(1)^2 + cos(1)^2 - 1, with no law that says so."""
        return f"{self.constant('sin', '1')}^2 + {self.constant('cos', '1')}^2 - 1"

    def equates(self, left, right):
        return self.identity(self.in_n(left), self.in_n(right), ["1"], 0)

    def lift(self, series):
        return self.node("branched", series=self.in_z(series) if isinstance(series, str) else series)

    def root(self, base, exponent="1/2", leading="1"):
        base = self.lift(base) if isinstance(base, str) else base
        return self.node("branched_raise", base=base, exponent=exponent, leading=leading)

    def of_branched(self, name, argument, leading="1", upper=()):
        argument = self.lift(argument) if isinstance(argument, str) else argument
        return self.node(
            "branched_function", name=name, upper=list(upper), lower=[], argument=argument, leading=leading
        )

    def solution(self, coefficients, *starts, right=None):
        keys = {"name": "y", "coefficients": coefficients, "right": right, "initial": _starts(starts)}
        return self.node("branched_differential", **keys)

    def starts_with(self, node, *starts):
        return self.claiming("branched_terms", node=node, starts=_starts(starts))

    def same(self, left, right, operator):
        return self.claiming("branched_identity", left=left, right=right, operator=operator)


def _starts(starts):
    return [{"exponent": exponent, "rows": [list(map(str, row)) for row in rows]} for exponent, *rows in starts]
