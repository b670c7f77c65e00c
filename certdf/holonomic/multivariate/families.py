"""The reduction of a summand or integrand. Its products span a triangular system, which is reduced block by block."""

from collections.abc import Callable
from typing import NamedTuple

from certdf import limits
from certdf.algebra.ratio import ZERO, Ratio
from certdf.holonomic.expressions.multivariate_terms import Term
from certdf.holonomic.multivariate.forms import Algebra, Form, Monomial, added, scaled
from certdf.holonomic.multivariate.reduction import Block, Work
from certdf.holonomic.multivariate.writing import written

FAMILY = limits.Limit("the number of different products in the shifts of a summand", 120)


class Reduced(NamedTuple):
    """The form is the sum of these multiples of basis terms, plus the difference or derivative of the certificate."""

    parts: list[tuple[Ratio, Term]]
    certificate: Form


class Families:
    def __init__(self, algebra: Algebra) -> None:
        self.algebra, self.work = algebra, Work()
        self._blocks: dict[tuple[Ratio, tuple[Monomial, ...]], list[Block]] = {}
        self._terms: dict[tuple[Block, int], Term] = {}

    def reduce(self, form: Form, k: Ratio, is_shift: bool, image_of: Callable[[Monomial], Form]) -> Reduced:
        """`image_of` gives the shift or the derivative of a product in k."""
        (name,) = k.names()
        images: dict[Monomial, Form] = {}

        def reach(start: Monomial) -> list[Monomial]:
            found = [start]
            for monomial in found:
                if monomial not in images:
                    images[monomial] = image_of(monomial)
                    FAMILY.check(len(images))
                found += [other for other in images[monomial] if other not in found]
            return found

        parts, certificate = [], Form()
        while form:
            top = max(form, key=lambda monomial: len(reach(monomial)))
            members = tuple(sorted(monomial for monomial in reach(top) if top in reach(monomial)))
            block = self._block(k, is_shift, members, [[images[a].get(b, ZERO) for b in members] for a in members])
            weights, vector = block.reduce([form.get(monomial, ZERO) for monomial in members])
            parts += [(weight, self._term(block, members, number)) for number, weight in weights.items()]
            found = {monomial: entry for monomial, entry in zip(members, vector, strict=True) if entry}
            certificate |= found
            passed = (scaled(images[m], -(g.substitute(k + 1, name) if is_shift else g)) for m, g in found.items())
            form = added({m: c for m, c in part.items() if m not in members} for part in (form, *passed))
        return Reduced(parts, certificate)

    def _block(self, k: Ratio, is_shift: bool, members: tuple[Monomial, ...], matrix: list[list[Ratio]]) -> Block:
        known = self._blocks.setdefault((k, members), [])
        if not any(block.matrix == matrix for block in known):
            known.append(Block(matrix, k, is_shift, self.work))
        return next(block for block in known if block.matrix == matrix)

    def _term(self, block: Block, members: tuple[Monomial, ...], number: int) -> Term:
        if (block, number) not in self._terms:
            component, weight, _ = block.basis[number]
            self._terms[block, number] = written(self.algebra, {members[component]: weight})
        return self._terms[block, number]
