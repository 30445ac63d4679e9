"""Lattice basis reduction (Lenstra, Lenstra and Lovász) in rational arithmetic."""

from gmpy2 import mpq

from linform.backends._exact.budget import Budget
from linform.backends._exact.elimination import weight
from linform.backends._proof.rational import ONE, ZERO, Number, floor

# Two vectors change places if that shortens the first, squared, below this share.
LOVASZ = mpq(99, 100)
HALF = mpq(1, 2)


def reduced_coordinates(gram: list[list[Number]], skipped: int, budget: Budget) -> list[list[Number]]:
    """The rows of a unimodular T such that Tx are the coordinates of x in a reduced basis.

    Lengths are those of the positive definite `gram`, once its first `skipped` coordinates, which are not part of x,
    have taken their best real values. A ball is thinnest along the last coordinates.
    """
    mu, squares = _orthogonalised(gram, budget)
    mu, squares = [row[skipped:] for row in mu[skipped:]], squares[skipped:]
    n = len(squares)
    rows = [[ONE if i == j else ZERO for j in range(n)] for i in range(n)]
    k = 1
    while k < n:
        for j in reversed(range(k)):
            if multiple := floor(mu[k][j] + HALF):
                mu[k][: j + 1] = [a - multiple * b for a, b in zip(mu[k], [*mu[j], ONE], strict=False)]
                rows[j] = [a + multiple * b for a, b in zip(rows[j], rows[k], strict=True)]
                budget.spend(n + j * weight(mu[k][j]))
        overlap = mu[k][k - 1]
        shortened = squares[k] + overlap**2 * squares[k - 1]
        budget.spend(n * weight(overlap))
        if shortened >= LOVASZ * squares[k - 1]:
            k += 1
            continue
        turned = overlap * squares[k - 1] / shortened
        squares[k - 1], squares[k] = shortened, squares[k - 1] * squares[k] / shortened
        rows[k - 1], rows[k] = rows[k], rows[k - 1]
        mu[k - 1], mu[k] = mu[k][: k - 1], [*mu[k - 1], turned]
        for later in mu[k + 1 :]:
            rest = later[k - 1] - overlap * later[k]
            later[k - 1], later[k] = later[k] + turned * rest, rest
        k = max(k - 1, 1)
    return rows


def _orthogonalised(gram: list[list[Number]], budget: Budget) -> tuple[list[list[Number]], list[Number]]:
    """Gram and Schmidt's coefficients below the diagonal, and the squared lengths of the orthogonal vectors."""
    mu: list[list[Number]] = []
    squares: list[Number] = []
    for i, products in enumerate(gram):
        along: list[Number] = []
        for j in range(i):
            along.append(products[j] - sum(a * b for a, b in zip(along, mu[j], strict=True)))
        mu.append([a / square for a, square in zip(along, squares, strict=True)])
        squares.append(mpq(products[i]) - sum(a * b for a, b in zip(along, mu[i], strict=True)))
        budget.spend(i * i * weight(squares[i]))
    return mu, squares
