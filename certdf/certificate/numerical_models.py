"""The shape of balls, constants, routes and numerical claims (spec/numerical.md)."""

from typing import Annotated, Literal

from pydantic import Field

from certdf.certificate.base_models import Decimal, Irreducible, Model, Natural, Positive, Quotient, Quotients, Rational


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


class ScalarConstant(Model):
    op: Literal["scalar"]
    value: Quotient


class NamedConstant(Model):
    op: Literal["Pi", "e"]
    arguments: Annotated[list["ConstantModel"], Field(max_length=0)]


class UnaryConstant(Model):
    op: Literal["negate", "exp", "log", "sin", "cos", "tan", "atan", "Gamma", "lambertw"]
    arguments: Annotated[list["ConstantModel"], Field(min_length=1, max_length=1)]


class BinaryConstant(Model):
    op: Literal["add", "multiply", "divide", "power"]
    arguments: Annotated[list["ConstantModel"], Field(min_length=2, max_length=2)]


AlgebraicConstant = Annotated[RationalConstant | RootConstant, Field(discriminator="op")]
ConstantModel = Annotated[
    RationalConstant | RootConstant | ScalarConstant | NamedConstant | UnaryConstant | BinaryConstant,
    Field(discriminator="op"),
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
    exponent: Annotated[RationalConstant | RootConstant | ScalarConstant, Field(discriminator="op")]
    log: Natural


class ListedPointModel(Model):
    at: Quotient
    exponents: Quotients


class Continuation(Model):
    apparent: list[Irreducible]
    points: list[ListedPointModel] | None = None
    precision: Positive


class TransitionClaim(Continuation):
    kind: Literal["transition"]
    route: RouteModel
    operator: Quotients
    start_basis: list[MonomialModel]
    end_basis: list[MonomialModel]
    matrix: list[list[BallModel]]


class ValueClaim(Continuation):
    kind: Literal["value"]
    node: Natural
    route: RouteModel | None
    minus: RouteModel | None
    principal: bool | None = None
    ball: BallModel


class IntegralClaim(Continuation):
    kind: Literal["integral"]
    node: Natural
    route: RouteModel
    minus: RouteModel
    integrand: bool | None = None
    share: Rational | None
    ball: BallModel
