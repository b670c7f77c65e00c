"""The rows of the appendix of Plouffe's 1993 paper: what `guess` proves of each, and two ways to the equation.

Usage: python benchmarks/plouffe.py
Both ways start from the guessed recurrence and are told the degrees, so they differ only in the method.
"""

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat
from timing import best_of

import certdf
from certdf.algebra import ansatz, modular

# S. Plouffe, Une méthode pour obtenir la fonction génératrice algébrique d'une série, 1993. Labels are his references.
ROWS = {
    "CJM 15 254": "1 2 9 54 378 2916 24057 208494 1876446 17399772 165297834 1602117468 15792300756 157923007560"
    " 1598970451545 16365932856990",
    "CJM 15 269": "1 3 12 56 288 1584 9152 54912 339456",
    "CJM 15 265": "1 0 4 6 24 66 214 676 2209 7296 24460 82926 284068 981882 3421318 12007554 42416488 150718770"
    " 538421590 1932856590 6969847486",  # printed with a final 4, which his formula contradicts
    "IC 16 351, first": "1 3 10 33 111 379 1312 4596 16266 58082 209010 757259 2760123 10114131 37239072 137698584"
    " 511140558 1904038986 7115422212 26668376994",
    "IC 16 351, second": "1 4 15 54 193 690 2476 8928 32358 117866 431381 1585842 5853849 21690378 80650536 300845232"
    " 1125555054 4222603968 15881652606",
    "CAY 13 95": "1 14 120 825 5005 28028 148512 755820 3730650 17978180 84987760 395482815",
    "JCT B21 75": "1 1 1 3 16 75 309 1183 4360 15783 56750 203929 734722 2658071 9662093 35292151 129513736 477376575"
    " 1766738922 6563071865 24464169890",
    "JCT A23 293, first": "1 3 9 25 69 189 518 1422 3915 10813 29964 83304 232323 649845 1822824 5126520 14453451"
    " 40843521 115668105 328233969 933206967 2657946907 7583013474",
    "JCT A23 293, second": "1 4 14 44 133 392 1140 3288 9438 27016 77220 220584 630084 1800384 5147328 14727168"
    " 42171849 120870324 346757334 995742748 2862099185",
    "JCT A23 293, third": "1 5 20 70 230 726 2235 6765 20240 60060 177177 520455 1524120 4453320 12991230 37854954"
    " 110218905 320751445 933149470 2714401580 7895719634",
    "JCT A23 293, fourth": "1 6 27 104 369 1242 4037 12804 39897 122694 373581 1128816 3390582 10136556 30192102"
    " 89662216 265640691 785509362 2319218869 6839057544",
    "Comtet p. 78": "1 2 6 16 45 126 357 1016 2907 8350 24068 69576 201643 585690 1704510 4969152 14508939 42422022"
    " 124191258 363985680 1067892399 3136046298 9217554129",
    "AAM 9 340": "1 3 9 26 75 216 623 1800 5211 15115 43923",
}


def by_hermite_pade(terms, order, degree):
    unknowns = (order + 1) * (degree + 1)
    system = ansatz.Ansatz("algebraic", ansatz.by_degree(range(order + 1), unknowns), range(unknowns + 4))

    def residues(prime):
        return [modular.residue(term, prime) for term in terms[: unknowns + 4]]

    first = ansatz.first_solution(system, ansatz.Streams("algebraic", residues(modular.prime(0)), modular.prime(0)))
    return ansatz.solve_over_q(ansatz.support(system, first), residues, 50).operator


def by_lattice_reduction(terms, order, degree):
    """The minimal polynomial of the value at z = 1/m for several m, by LLL, then interpolation in m."""
    points, found = range(1000, 1001 + degree), []
    bits = (order + 2) * (10 * degree + 30)
    for m in points:
        value = fmpq(0)
        for term in reversed(terms[: bits // 6]):
            value = value / m + term
        powers = [(value**power * fmpz(2) ** bits).floor() for power in range(order + 1)]
        lattice = fmpz_mat([[int(i == j) for j in range(order + 1)] + [powers[i]] for i in range(order + 1)])
        row = lattice.lll().tolist()[0][:-1]
        found.append([entry if row[-1] > 0 else -entry for entry in row])
    return fmpq_mat([[m**power for power in range(degree + 1)] for m in points]).solve(fmpq_mat(found))


def main():
    print("| Row | Terms | Spare | Degree in y, z | Lattice / Hermite-Padé time |\n" + "| --- " * 5 + "|")
    for name, text in ROWS.items():
        try:
            found = certdf.guess(text, "algebraic")
        except certdf.Undecided:
            print(f"| {name} | {len(text.split())} | not found | | |")
            continue
        if found.equivalence is None:
            raise SystemExit(f"{name}: the equation is only guessed")
        job = [fmpq(term) for term in found.value[:400]], found.value.order, found.value.degree
        lattice, pade = (
            best_of(lambda way=way, job=job: way(*job))[0] for way in (by_lattice_reduction, by_hermite_pade)
        )
        print(f"| {name} | {len(text.split())} | {found.spare} | {job[1]}, {job[2]} | {lattice / pade:.1f} |")


if __name__ == "__main__":
    main()
