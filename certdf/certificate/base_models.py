"""The strings and integers of a certificate (spec/format.md, Syntax), and the strict base of its models."""

from typing import Annotated, Any, Literal

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    SerializerFunctionWrapHandler,
    Strict,
    StringConstraints,
    model_serializer,
)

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
Plane = Annotated[tuple[Integer, Integer, Quotient], Strict(False)]
Term = Annotated[tuple[Integer, Quotient], Strict(False)]
Whole = Annotated[str, StringConstraints(pattern="^-?[0-9]+$")]
Rational = Annotated[str, StringConstraints(pattern="^-?[0-9]+(?:/[0-9]+)?$")]
Decimal = Annotated[str, StringConstraints(pattern=r"^-?[0-9]+(?:\.[0-9]+)?(?:e-?[0-9]+)?$")]
Irreducible = Annotated[list[Whole], Field(min_length=2)]
Positive = Annotated[int, Field(ge=1, lt=10**18)]
FunctionName = Literal[
    "exp",
    "log",
    "sin",
    "cos",
    "sinh",
    "cosh",
    "asin",
    "acos",
    "asinh",
    "atan",
    "atanh",
    "besselj",
    "besseli",
    "airyai",
    "airyaiprime",
    "airybi",
    "airybiprime",
    "erf",
    "erfc",
    "erfi",
    "Si",
    "elliptic_k",
    "elliptic_e",
    "polylog",
    "hypergeom",
]


class Model(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid", frozen=True)

    @model_serializer(mode="wrap")
    def _as_given(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        """An optional key that the certificate leaves out stays out."""
        absent = type(self).model_fields.keys() - self.model_fields_set
        return {key: value for key, value in dump(self).items() if key not in absent}
