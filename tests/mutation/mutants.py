"""The mutants of one file of the verifier: small changes inside its functions, most of which weaken a check."""

import ast
from collections import Counter
from copy import copy
from dataclasses import dataclass
from types import CodeType

COMPARISONS = {
    ast.Lt: [ast.LtE],
    ast.LtE: [ast.Lt],
    ast.Gt: [ast.GtE],
    ast.GtE: [ast.Gt],
    ast.Eq: [ast.LtE, ast.GtE],
}
PAIRS = [("all", "any"), ("max", "min"), ("upper", "lower"), ("abs_upper", "abs_lower"), ("floor", "ceil")]
OPPOSITES = dict(PAIRS) | {second: first for first, second in PAIRS}
# These only pay for work. Their arguments are estimates, and so are those of `check`, which is only removed.
PAYMENTS = {"pay", "spend", "arithmetic"}
# The position from which the arguments of a call are not mutated.
UNTOUCHED_FROM = {"require": 1, "check": 0, "located": 0} | dict.fromkeys(PAYMENTS, 0)
SMALL = 4


def called(node):
    """The last name of the function, if the node is a call."""
    return getattr(node.func, "id", getattr(node.func, "attr", "")) if isinstance(node, ast.Call) else ""


def changed(node, **fields):
    result = copy(node)
    vars(result).update(fields)
    return result


def without(items, position):
    return items[:position] + items[position + 1 :]


def moved(node, amount):
    return ast.BinOp(node, ast.Add() if amount > 0 else ast.Sub(), ast.Constant(abs(amount)))


def is_text(node):
    return isinstance(node, ast.JoinedStr) or isinstance(node, ast.Constant) and isinstance(node.value, str)


def comparison_changes(node):
    left, operators, rights = node.left, node.ops, node.comparators
    if len(operators) > 1:
        yield ast.Compare(rights[0], operators[1:], rights[1:])
        yield ast.Compare(left, operators[:-1], rights[:-1])
    if not any(map(is_text, [left, *rights])):
        for i, operator in enumerate(operators):
            for other in COMPARISONS.get(type(operator), []):
                yield changed(node, ops=[*operators[:i], other(), *operators[i + 1 :]])


def call_changes(node):
    name, arguments = called(node), node.args
    if name in OPPOSITES and isinstance(node.func, ast.Name):
        yield changed(node, func=changed(node.func, id=OPPOSITES[name]))
    elif name in OPPOSITES:
        yield changed(node, func=changed(node.func, attr=OPPOSITES[name]))
    if name == "abs":
        yield arguments[0]
    if name == "range" and not any(isinstance(argument, ast.Starred) for argument in arguments):
        start, stop, *step = arguments if len(arguments) > 1 else [ast.Constant(0), *arguments]
        direction = -1 if step and isinstance(step[0], ast.UnaryOp) else 1
        yield changed(node, args=[moved(start, direction), stop, *step])
        yield changed(node, args=[start, moved(stop, -direction), *step])


def changes(node):
    """What may stand in place of the node."""
    match node:
        case ast.Raise() | ast.AugAssign():
            yield ast.Pass()
        case ast.Expr(value=ast.Call()) if called(node.value) not in (*PAYMENTS, "__init__"):
            yield ast.Pass()
        case ast.If(body=[*_, ast.Return() | ast.Continue() | ast.Break()]):
            yield changed(node, test=ast.Constant(False))
        case ast.BoolOp(op=operator, values=values):
            yield changed(node, op=ast.Or() if isinstance(operator, ast.And) else ast.And())
            for i in range(len(values)):
                yield changed(node, values=without(values, i)) if len(values) > 2 else values[1 - i]
        case ast.Compare():
            yield from comparison_changes(node)
        case ast.Call():
            yield from call_changes(node)
        case ast.BinOp(op=ast.Add() | ast.Mult()) if not (is_text(node.left) or is_text(node.right)):
            yield from (node.left, node.right)
        case ast.BinOp(op=ast.Sub() | ast.Div()):
            yield node.left
        case ast.Slice(step=None):
            yield changed(node, lower=moved(node.lower, 1) if node.lower else ast.Constant(1))
            yield changed(node, upper=moved(node.upper, -1) if node.upper else ast.Constant(-1))
        case ast.comprehension(ifs=[_, *_]):
            yield changed(node, ifs=[])
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)) if value <= SMALL:
            yield from (ast.Constant(value + 1), ast.Constant(value - 1))


def children(node):
    """The parts of a node, other than messages, annotations, signatures and estimates of work."""
    if isinstance(node, ast.Raise | ast.JoinedStr | ast.arguments):
        return []
    if called(node) in UNTOUCHED_FROM:
        return node.args[: UNTOUCHED_FROM[called(node)]]
    if isinstance(node, ast.FunctionDef):
        return node.body
    skipped = [getattr(node, "annotation", None), *(k for k in getattr(node, "keywords", []) if k.arg == "strict")]
    return [child for child in ast.iter_child_nodes(node) if child not in skipped]


def paths(node):
    """Each node that may be mutated, as the list of the nodes down to it."""
    yield [node]
    for child in children(node):
        for path in paths(child):
            yield [node, *path]


def estimates(function):
    """The assignments to names that only messages and estimates of work read."""
    names = [path[-1] for path in paths(function) if isinstance(path[-1], ast.Name)]
    read = {name.id for name in names if isinstance(name.ctx, ast.Load)}
    assignments = (node for node in ast.walk(function) if isinstance(node, ast.Assign))
    return {node for node in assignments if isinstance(node.targets[0], ast.Name) and node.targets[0].id not in read}


def swap(parent, old, new):
    for name, value in ast.iter_fields(parent):
        if value is old:
            setattr(parent, name, new)
        elif isinstance(value, list):
            setattr(parent, name, [new if item is old else item for item in value])


def spelled(node):
    """One line of source: a check without its message, and a block by its first line."""
    call = node.value if isinstance(node, ast.Expr) else node
    if called(call) == "require":
        return f"require({ast.unparse(call.args[0])})"
    return ast.unparse(node).strip().split("\n")[0]


@dataclass(frozen=True)
class Mutant:
    """`text` says what changed, and with `function` names the mutant. `lines` are those of its statement."""

    function: str
    text: str
    lines: range
    module: ast.Module
    path: list[ast.AST]
    replacement: ast.AST

    def code(self, filename):
        """The code of the mutated function or method. This changes the tree, so it is for a forked process."""
        swap(self.path[-2], self.path[-1], self.replacement)
        code = compile(ast.fix_missing_locations(self.module), filename, "exec")
        for name in self.function.split("."):
            code = next(c for c in code.co_consts if isinstance(c, CodeType) and c.co_name == name)
        return code


def describe(path, replacement):
    """The change, within enough of its surroundings to recognise it."""
    depth = len(path) - 1
    while not isinstance(path[depth], ast.stmt) and len(spelled(path[depth])) < 16:
        depth -= 1
    before = spelled(path[depth])
    swap(path[-2], path[-1], replacement)
    after = spelled(replacement if depth == len(path) - 1 else path[depth])
    swap(path[-2], replacement, path[-1])
    return f"{before}  =>  {after}"


def lines_of(path):
    statement = next(node for node in reversed(path) if isinstance(node, ast.stmt))
    last = statement.body[0].lineno - 1 if hasattr(statement, "body") else statement.end_lineno
    return range(statement.lineno, max(last, statement.lineno) + 1)


def functions(node, prefix=""):
    for child in node.body:
        if isinstance(child, ast.FunctionDef):
            yield prefix + child.name, child
        elif isinstance(child, ast.ClassDef):
            yield from functions(child, f"{prefix}{child.name}.")


def mutants_of(source):
    module = ast.parse(source)
    for name, function in functions(module):
        skipped, texts = estimates(function), Counter()
        for path in [path for path in paths(function) if skipped.isdisjoint(path)]:
            for replacement in changes(path[-1]):
                texts[text := describe(path, replacement)] += 1
                suffix = f"  #{texts[text]}" if texts[text] > 1 else ""
                yield Mutant(name, text + suffix, lines_of(path), module, path, replacement)
