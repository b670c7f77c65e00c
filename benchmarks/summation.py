"""Time both methods of summing local series, and the automatic choice between them.

Usage: python benchmarks/summation.py
"""

from timing import best_of

from certdf.continuation.equation import RationalEquation
from certdf.continuation.route_matrices import continue_along
from certdf.translation import read_operator
from certdf.translation.points import read_path

JOBS = [
    ("exp", "Dz - 1", "0, 1"),
    ("atan", "(1+z^2)*Dz^2 + 2*z*Dz", "0, 1/2"),
    ("atan, complex", "(1+z^2)*Dz^2 + 2*z*Dz", "0, 1/2 + I/4"),
    ("Bessel, logarithm", "z*Dz^2 + Dz + z", "0, 1"),
    ("Apery, logarithms", "(z^4-34*z^3+z^2)*Dz^3 + (6*z^3-153*z^2+3*z)*Dz^2 + (7*z^2-112*z+1)*Dz + z-5", "0, 1/64"),
    ("Apery", "(z^4-34*z^3+z^2)*Dz^3 + (6*z^3-153*z^2+3*z)*Dz^2 + (7*z^2-112*z+1)*Dz + z-5", "1, 2"),
    ("degree 7", "(z^7+z+3)*Dz^2 + (z^5-2)*Dz + z", "0, 1/2"),
]


def main():
    print("| Equation | Bits | Stepping, s | Splitting, s | Automatic / better |\n" + "| --- " * 5 + "|")
    for name, operator, path in JOBS:
        equation, vertices = RationalEquation(read_operator(operator)[1]), read_path(path)
        for bits in (200, 2000, 10_000, 50_000):
            stepping, splitting, chosen = (
                best_of(lambda job=(equation, vertices, bits, method): continue_along(*job), patience=0.3)[0]
                for method in (False, True, None)
            )
            ratio = chosen / min(stepping, splitting)
            print(f"| {name} | {bits} | {stepping:.3g} | {splitting:.3g} | {ratio:.1f} |", flush=True)


if __name__ == "__main__":
    main()
