"""How the nodes that are series, and their definitions, are printed."""

from typing import Any

from ..kernel.node import Node
from ..kernel.statement import Index, Printer, Text, call, monomial, multiply, power


def describe(printer: Printer, node: Node, at: Index, depth: int) -> Text:
    keys, z, k = node.keys, printer.z, printer.bound_name(depth)
    match op := keys["op"]:
        case "derivative" | "integral":
            return call("diff" if op == "derivative" else op, printer.node(keys["series"], at, depth), z)
        case "generating":
            summand = multiply(printer.node(keys["sequence"], {k: 1}, depth + 1), power(z, Text(k)))
            return call("sum", summand, k, keys["from"], "oo")
        case "compose":
            # Writing the inner series in place of z could change a branch or the variable of a derivative.
            return call("subs", printer.node(keys["outer"], at, depth), z, printer.node(keys["inner"], at, depth))
        case "function":
            upper, lower = [", ".join(str(printer.quotient(c)) for c in keys[key]) for key in ("upper", "lower")]
            orders = {"hypergeom": [f"[{upper}]", f"[{lower}]"], "besselj": [upper]}.get(keys["name"], [])
            return call(keys["name"], *orders, printer.node(keys["argument"], at, depth))
    printer.definitions.add(node)
    return Text(keys["name"])


def definition(printer: Printer, keys: dict[str, Any], right: Text) -> str:
    name, terms = keys["name"], list(enumerate(keys["coefficients"]))[::-1]
    if keys["op"] == "differential":
        left = printer.linear((p, Text(name + "'" * i)) for i, p in terms)
    else:
        left = printer.linear((p, monomial(Text(name), i)) for i, p in terms)
    known = [(c, monomial(printer.z, m)) for m, c in enumerate(keys["initial"])]
    start = printer.linear([*known, (1, call("O", monomial(printer.z, len(known))))])
    return f"{name} is the power series with {left} = {right}; {name} = {start}"
