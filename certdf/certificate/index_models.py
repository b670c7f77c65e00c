"""The shape of the nodes and keys of spec/indices.md."""

from __future__ import annotations

from typing import Literal

from certdf.certificate.base_models import Integer, Line, Model, Natural, Plane, Quotient


class RoundingModel(Model):
    name: Literal["floor", "ceiling"]
    argument: list[IndexTermModel]


class IndexTermModel(Model):
    coefficient: Quotient
    roundings: list[RoundingModel]


class NodeFormula(Model):
    index: list[IndexTermModel]


class OperationFormula(Model):
    expressions: list[list[IndexTermModel]]
    parts: list[NodeFormula | OperationFormula]


class ReflectNode(Model):
    op: Literal["reflect"]
    sequence: Natural


class LinearFactorModel(Model):
    form: Plane
    exponent: Integer


class ProductNode(Model):
    op: Literal["product"]
    factor: Natural | None
    linear: list[LinearFactorModel]
    lower: Line
    upper: Line
