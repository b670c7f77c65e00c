"""The shape of a certificate (spec/format.md), as strict pydantic models.

They say what is well formed, not what is true. The verifier does not use them.
"""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, Strict, StringConstraints

NAME = "[A-Za-z][A-Za-z0-9_]{0,31}"
FACTOR = rf"{NAME}(?:\^[0-9]+)?"
MONOMIAL = rf"(?:[0-9]+|{FACTOR})(?:\*{FACTOR})*"
POLYNOMIAL = f"-?{MONOMIAL}(?: [+-] {MONOMIAL})*"
QUOTIENT = rf"{POLYNOMIAL}|-?[0-9]+/[0-9]+|\({POLYNOMIAL}\)/\({POLYNOMIAL}\)"

Integer = Annotated[int, Field(gt=-(10**18), lt=10**18)]
Natural = Annotated[int, Field(ge=0, lt=10**18)]
Name = Annotated[str, StringConstraints(pattern=f"^{NAME}$")]
Quotient = Annotated[str, StringConstraints(pattern=f"^(?:{QUOTIENT})$")]
Quotients = Annotated[list[Quotient], Field(min_length=1)]
Positions = Annotated[list[Natural], Field(min_length=1)]
# JSON has no tuples, so a list of two is accepted as one. Its items are still strict.
Line = Annotated[tuple[Integer, Integer], Strict(False)]
Term = Annotated[tuple[Integer, Quotient], Strict(False)]


class Model(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid", frozen=True)


class PolynomialNode(Model):
    op: Literal["polynomial"]
    kind: Literal["sequence", "series"]
    value: Quotient


class AddNode(Model):
    op: Literal["add"]
    terms: Positions


class NegateNode(Model):
    op: Literal["negate"]
    operand: Natural


class MultiplyNode(Model):
    op: Literal["multiply"]
    left: Natural
    right: Natural


class PowerNode(Model):
    op: Literal["power"]
    base: Natural
    exponent: Natural


class RatioNode(Model):
    op: Literal["ratio"]
    numerator: Natural
    denominator: Natural


class NamedNode(Model):
    op: Literal["named"]
    name: Literal[
        "geometric",
        "factorial",
        "fibonacci",
        "lucas",
        "catalan",
        "harmonic",
        "hermite",
        "legendre",
        "laguerre",
        "chebyshev_t",
        "chebyshev_u",
    ]
    argument: Quotient | None


class FactorialProductNode(Model):
    op: Literal["binomial", "pochhammer"]
    step: Integer
    offset: Quotient
    length: Line


class ReindexNode(Model):
    op: Literal["reindex"]
    sequence: Natural
    index: Line


class SumNode(Model):
    op: Literal["sum"]
    summand: Natural
    lower: Line
    upper: Line


class InterlaceNode(Model):
    op: Literal["interlace"]
    strands: Positions


class OfSeriesNode(Model):
    op: Literal["coefficients", "derivative", "integral"]
    series: Natural


class RecurrenceNode(Model):
    op: Literal["recurrence"]
    name: Name
    offset: Integer
    coefficients: Quotients
    right: Natural | None
    start: Integer = Field(alias="from")
    initial: Annotated[list[Term], Field(min_length=1)]


class DivideNode(Model):
    op: Literal["divide"]
    numerator: Natural
    denominator: Natural
    valuation: Integer


class RaiseNode(Model):
    op: Literal["raise"]
    base: Natural
    exponent: Quotient
    valuation: Integer


class GeneratingNode(Model):
    op: Literal["generating"]
    sequence: Natural
    start: Integer = Field(alias="from")


class ComposeNode(Model):
    op: Literal["compose"]
    outer: Natural
    inner: Natural
    valuation: Integer


class FunctionNode(Model):
    op: Literal["function"]
    name: Literal[
        "exp", "log", "sin", "cos", "sinh", "cosh", "asin", "acos", "asinh", "atan", "atanh", "besselj", "hypergeom"
    ]
    upper: list[Quotient]
    lower: list[Quotient]
    argument: Natural
    valuation: Integer


class DifferentialNode(Model):
    op: Literal["differential"]
    name: Name
    coefficients: Quotients
    right: Natural | None
    initial: list[Quotient]


class AlgebraicNode(Model):
    op: Literal["algebraic"]
    name: Name
    coefficients: Quotients
    initial: Quotients


class AnnihilatorStep(Model):
    rule: Literal["annihilator"]
    node: Natural
    operator: Quotients


class Sides(Model):
    left: Natural
    right: Natural
    start: Integer | None = Field(alias="from")


class EqualStep(Sides):
    rule: Literal["equal"]
    operator: Quotients
    checked: list[Term]


class IdentityClaim(Sides):
    kind: Literal["identity"]


class DifferenceClaim(Sides):
    kind: Literal["difference"]
    agreeing: list[Term]
    index: Integer
    values: Annotated[list[Quotient], Field(min_length=2, max_length=2)]


class TermsClaim(Model):
    kind: Literal["terms"]
    node: Natural
    start: Integer = Field(alias="from")
    values: Quotients


Whole = Annotated[str, StringConstraints(pattern="^-?[0-9]+$")]
Rational = Annotated[str, StringConstraints(pattern="^-?[0-9]+(?:/[0-9]+)?$")]
Decimal = Annotated[str, StringConstraints(pattern=r"^-?[0-9]+(?:\.[0-9]+)?(?:e-?[0-9]+)?$")]
Irreducible = Annotated[list[Whole], Field(min_length=2)]
Positive = Annotated[int, Field(ge=1, lt=10**18)]


class BallModel(Model):
    re: Decimal
    im: Decimal
    rad: Decimal


class RationalConstant(Model):
    op: Literal["rational"]
    re: Rational
    im: Rational


class RootConstant(Model):
    op: Literal["root"]
    polynomial: Irreducible
    re: Decimal
    im: Decimal


class NamedConstant(Model):
    op: Literal["Pi", "e"]
    arguments: Annotated[list["ConstantModel"], Field(max_length=0)]


class UnaryConstant(Model):
    op: Literal["negate", "exp", "log", "sin", "cos", "tan", "atan", "Gamma", "lambertw"]
    arguments: Annotated[list["ConstantModel"], Field(min_length=1, max_length=1)]


class BinaryConstant(Model):
    op: Literal["add", "multiply", "divide", "power"]
    arguments: Annotated[list["ConstantModel"], Field(min_length=2, max_length=2)]


ConstantModel = Annotated[
    RationalConstant | RootConstant | NamedConstant | UnaryConstant | BinaryConstant, Field(discriminator="op")
]


class RouteStep(Model):
    to: RationalConstant | None
    reach: Rational
    centre: Literal["start", "end", "middle"]
    terms: Natural
    inverse: Positive
    splitting: bool


class RouteModel(Model):
    path: Annotated[list[ConstantModel], Field(min_length=1)]
    steps: list[RouteStep]


class MonomialModel(Model):
    exponent: Annotated[RationalConstant | RootConstant, Field(discriminator="op")]
    log: Natural


class Continuation(Model):
    apparent: list[Irreducible]
    precision: Positive
    route: RouteModel


class TransitionClaim(Continuation):
    kind: Literal["transition"]
    operator: Quotients
    start_basis: list[MonomialModel]
    end_basis: list[MonomialModel]
    matrix: list[list[BallModel]]


class ValueClaim(Continuation):
    kind: Literal["value"]
    node: Natural
    minus: RouteModel | None
    ball: BallModel


class EntryModel(Model):
    n: Natural
    k: Natural
    polynomial: Annotated[str, StringConstraints(pattern=f"^{POLYNOMIAL}$")]


class ArbogastClaim(Model):
    kind: Literal["arbogast"]
    form: Literal["ordinary", "partial_bell", "complete_bell", "faa_di_bruno"]
    entries: Annotated[list[EntryModel], Field(min_length=1)]


class TruncatedPowerClaim(Model):
    kind: Literal["truncated_power"]
    base_from: Integer
    base: list[Quotient]
    exponent: Quotient
    start: Integer = Field(alias="from")
    values: list[Quotient]


class TruncatedCompositionClaim(Model):
    kind: Literal["truncated_composition"]
    outer: Quotients
    inner: Quotients
    values: Quotients


NodeModel = Annotated[
    PolynomialNode
    | AddNode
    | NegateNode
    | MultiplyNode
    | PowerNode
    | RatioNode
    | NamedNode
    | FactorialProductNode
    | ReindexNode
    | SumNode
    | InterlaceNode
    | OfSeriesNode
    | RecurrenceNode
    | DivideNode
    | RaiseNode
    | GeneratingNode
    | ComposeNode
    | FunctionNode
    | DifferentialNode
    | AlgebraicNode,
    Field(discriminator="op"),
]
StepModel = Annotated[AnnihilatorStep | EqualStep, Field(discriminator="rule")]
ClaimModel = Annotated[
    IdentityClaim
    | DifferenceClaim
    | TermsClaim
    | TransitionClaim
    | ValueClaim
    | ArbogastClaim
    | TruncatedPowerClaim
    | TruncatedCompositionClaim,
    Field(discriminator="kind"),
]


class CertificateModel(Model):
    """A certdf certificate. spec/format.md gives its syntax, and the other pages of spec/ its meaning."""

    format: Literal["certdf"]
    # Literal[1] would let `true` and 1.0 through.
    version: Annotated[int, Field(ge=1, le=1)]
    index: Name
    variable: Name
    parameters: list[Name]
    generators: Natural
    nodes: list[NodeModel]
    steps: list[StepModel]
    claim: ClaimModel
