"""Tests latcat.py with the kinds of matrix that the arguments name."""
from __future__ import annotations

import importlib
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from typing import Callable

from latcat import Latcat, LatcatError, Structured, Undecided

Rows = list[list[int]]
GRAM = [[4, 1], [1, 6]]


def rebased(gram: Rows, u: Rows) -> Rows:
    """Returns U^T * gram * U."""
    n = range(len(u))
    return [[sum(u[k][i] * gram[k][m] * u[m][j] for k in n for m in n) for j in n] for i in n]


def fails(call: Callable[[], object], words: str, kind: type[Exception] = LatcatError) -> bool:
    try:
        call()
    except kind as error:
        return words in str(error)
    return False


def with_lists(cat: Latcat) -> None:
    huge = rebased(GRAM, [[10**3000 + 1, 10**3000], [1, 1]])
    assert cat.lookup(GRAM) is None
    assert cat.add(GRAM, name="mine\t\"é\"", data={"run": 7}).is_new and not cat.add(huge).is_new
    found = cat.lookup(huge)
    assert found and found.names == ["mine\t\"é\""] and rebased(huge, found.transform) == found.gram
    u = cat.iso(GRAM, huge)
    assert u and rebased(GRAM, u) == huge
    assert cat.iso(GRAM, [[4, -1], [-1, 6]], proper=True) is None
    assert cat.canon([[Fraction(x, 3) for x in row] for row in huge]).gram[0][0] == Fraction(4, 3)
    group = cat.aut([[int(i == j) for i in range(25)] for j in range(25)])
    assert group.order == 2**25 * 15511210043330985984000000
    assert cat.aut(Structured([[2, -1], [-1, 2]], operators=[[[0, -1], [1, -1]]])).order == 6
    marked = cat.canon(Structured([[2, -1], [-1, 2]], vectors=[[1, 0]]))
    assert marked.aut_order == 2 and marked.structured and cat.canon(marked.structured).id == marked.id
    assert cat.dedup([GRAM, [[5]], huge]) == [[0, 2], [1]] and cat.dedup([]) == []

    assert fails(lambda: cat.aut([[1, 2], [2, 1]]), "definite")
    assert fails(lambda: cat.aut([[0.1]]), "rounded") and fails(lambda: cat.aut([[1e20]]), "rounded")
    assert fails(lambda: cat.aut([1, 2]), "list of rows")
    assert fails(lambda: cat.dedup([GRAM, [[1, 2], [3, 4]]]), "lattice 2")
    assert fails(lambda: Latcat(binary="./missing").aut(GRAM), "cannot be run")
    with Latcat(flags=["--timeout", "1ns"]) as hurried:
        assert fails(lambda: hurried.aut([[1 + (i == j) for i in range(60)] for j in range(60)]), "", Undecided)
    with ThreadPoolExecutor(4) as pool:
        assert [c.gram for c in pool.map(cat.canon, [[[k]] for k in range(1, 50)])] == [[[k]] for k in range(1, 50)]


def with_numpy(cat: Latcat) -> None:
    numpy = importlib.import_module("numpy")
    a, b = numpy.array(GRAM, dtype="int8"), numpy.array([[4.0, 5.0], [5.0, 12.0]])
    u = cat.iso(a, b)
    assert u is not None and u.dtype == "int64" and (u.T @ a @ u == b).all()
    assert cat.canon(numpy.array([[10**30]], dtype=object)).gram[0, 0] == 10**30
    assert fails(lambda: cat.aut(numpy.array([[2**24 + 1]], dtype="float32")), "rounded")


def with_sage(cat: Latcat) -> None:
    sage = importlib.import_module("sage.all")
    a, b = sage.matrix(GRAM) / 2, sage.matrix([[4, 5], [5, 12]]) / 2
    u = cat.iso(a, b)
    assert u is not None and u.base_ring() == sage.ZZ and u.T * a * u == b
    assert cat.aut(sage.IntegralLattice("D4")).order == 1152
    assert cat.canon(sage.QuadraticForm(sage.ZZ, 2, [2, 1, 3])).gram == 2 * cat.canon(a).gram
    assert fails(lambda: cat.aut(a.change_ring(sage.RR)), "not an integer")


with Latcat("my.latcat") as client:
    for name in sys.argv[1:]:
        {"lists": with_lists, "numpy": with_numpy, "sage": with_sage}[name](client)
print("all passed")
