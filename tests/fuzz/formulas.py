"""Random text of the input language. Most of it is well formed, and some of its numbers are extreme."""

from damage import INTEGERS, damaged_text, replaced

_EXTREME = ["10^9", "10^100", "10^10^10", "(10^9)!", "1000!", "2^64", "1e-400", "1e99999", "(1/10^30)", "(1+1/10^40)"]

# A capital letter between < and > is replaced by one of its rules. The first three rules of each end the recursion.
_GRAMMAR = {
    "C": "<K> | <K> | (<K>/<K>) | (-<K>) | (<C>+<C>) | <C>^<C> | <C>! | p | q | Pi | sqrt(<C>) | 0.25 | Gamma(<C>)"
    " | binomial(<C>,<C>) | fibonacci(<C>) | harmonic(<C>,<C>) | pochhammer(<C>,<C>) | legendre(<K>,<C>) | I | oo",
    "L": "n | n | n+<K> | n-<K> | <K>*n | <K>*n+<K> | <K> | <K>-n | n/<K>",
    "S": "n | <K> | (<L>)! | (<S>+<S>) | (<S>-<S>) | <S>*<S> | <S>/(<S>) | (<S>)^<K> | (<C>)^(<L>) | <C> | (<L>)"
    " | fibonacci(<L>) | lucas(<L>) | catalan(<L>) | harmonic(<L>) | harmonic(<L>,<K>) | binomial(<L>,<L>)"
    " | pochhammer(<C>,<L>) | hermite(<L>,<C>) | legendre(<L>,<C>) | laguerre(<L>,<C>) | chebyshev_t(<L>,<C>)"
    " | Gamma(<L>) | interlace(<S>,<S>) | coefficient(<F>,z,<L>) | sum(<T>,k,<K>,<L>) | sum(<T>,k,0,n) | (-1)^n",
    "M": "k | n-k | k+<K> | <K>*k | n+k | <K>*n-<K>*k | n",
    "T": "binomial(n,k) | k | <K> | <T>*<T> | <T>/(<M>)! | (<T>)^<K> | binomial(<M>,<M>) | (<C>)^k | (<T>+<T>)"
    " | <T>/(<M>) | fibonacci(<M>) | harmonic(<M>) | catalan(<M>) | sum(j*<T>,j,0,<M>)",
    "Z": "z | z | <K>*z | z^<K> | z/<K> | z*<F> | (z+z^<K>) | -z | <C>*z | z/(1-z)",
    "F": "z | (1-<Z>) | exp(<Z>) | <C> | (<F>+<F>) | (<F>-<F>) | <F>*<F> | <F>/(<F>) | (<F>)^<C> | (1+<Z>)^<C>"
    " | 1/(<K>-<F>) | sqrt(1-<Z>) | sqrt(<F>) | log(1+<Z>) | exp(<F>) | sin(<Z>) | cos(<Z>) | tan(<Z>) | cosh(<Z>)"
    " | asin(<Z>) | acos(<Z>) | atan(<Z>) | atanh(<Z>) | besselj(<K>,<Z>) | hypergeom([<C>,<C>],[<C>],<Z>)"
    " | hypergeom([],[<C>],<Z>) | diff(<F>,z,<K>) | integral(<F>,z) | subs(<F>,z,<Z>) | hadamard(<F>,<F>)"
    " | sum(<S>*z^(<L>),n,<K>,oo) | (<F>)^(<F>)",
    "N": "<K> | (n+<K>) | (n-<K>) | <N>*<N> | <N>^<K> | <C> | (<N>+<N>)",
    "P": "<K> | (z+<K>) | z | (1-<K>*z) | <P>*<P> | <P>^<K> | <C> | (<P>+<P>)",
    "D": "Dz-<P> | <P>*Dz^2+<P>*Dz+<P> | <P>*Dz^<K>+<P> | z*Dz-<C> | (<D>)*(<D>) | (<D>)^<K> | z^2*Dz^2+z*Dz+<P>",
    "O": "<S> | <F> | <F> | <S> | <N>*a(n+1)=<N>*a(n); a(<K>)=<C> | a(n+<K>)=<N>*a(n)+<S>; a(0)=<C>"
    " | <N>*a(n+2)=<N>*a(n+1)+<N>*a(n); a(0)=<C>; a(1)=<K> | a(n)=<S> for n>=<K> | <P>*y'=<P>*y+<F>; y(0)=<C>"
    " | <P>*y''+<P>*y'+<P>*y=0; y(0)=<K>; y'(0)=<K> | z*y'=<K>*y; y=<Z>+O(z^<K>) | y=1+<Z>*y^<K>; y(0)=1"
    " | y^<K>=1+<Z>*y; y(0)=1 | diff(y(z),z$<K>)=y(z); y(0)=1",
    "X": "<K> | 1/<K> | -<K> | <C> | <X>+<X>*I | sqrt(<X>) | exp(<X>) | Pi/<K> | (<X>)^<C> | log(<X>) | 1-<X>",
    "A": "<K>^n | n^(<C>) | <X> | <A>*<A> | <A>/(<A>) | (<A>+<A>) | (<A>)^<C> | exp(<A>) | log(<A>) | n^n | (<L>)!"
    " | sqrt(<A>) | Gamma(<A>) | lambertw(<A>) | cos(<A>) | (1+<C>/n+O(1/n^<K>)) | binomial(<L>,<L>) | n",
}
_RULES = {symbol: rules.split(" | ") for symbol, rules in _GRAMMAR.items()}


def number(random, extreme=0.06):
    if random.random() < extreme:
        return str(random.choice([*INTEGERS, *_EXTREME]))
    return str(random.choice([0, 1, 1, 2, 2, 3, 4, 5]))


def formula(random, symbol, depth=3):
    """C is a constant, S a sequence, F a series, O any object, D an operator, X a point and A an asymptotic formula."""
    if symbol == "K":
        return number(random)
    first, *rest = random.choice(_RULES[symbol][: None if depth > 0 else 3]).split("<")
    return first + "".join(formula(random, part[0], depth - random.choice([1, 1, 2])) + part[2:] for part in rest)


def mutated(random, text):
    match random.randrange(5):
        case 0 | 1:
            return replaced(random, r"\d+", lambda _: number(random, 0.7), text)
        case 2:
            return replaced(random, r"\b[nzx]\b", lambda name: f"({formula(random, 'SZ'[name != 'n'], 1)})", text)
        case 3:
            return replaced(random, r"\d+", lambda _: f"({formula(random, 'C', 2)})", text)
    return damaged_text(random, text)
