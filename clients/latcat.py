"""latcat from Python and Sage. Save this as latcat.py; it needs only the standard library.

    from latcat import Latcat

    with Latcat("my.latcat") as cat:
        cat.add([[4, 1], [1, 6]], name="mine", data={"run": 7})
        print(cat.lookup([[4, 5], [5, 12]]).names)  # ['mine']
        print(cat.aut([[2, -1], [-1, 2]]).order)  # 12

A lattice is a Gram matrix: a list of rows, a NumPy array, or a matrix or lattice of Sage.
`Structured` adds forms, operators and vectors to preserve. Entries are exact integers or
fractions, and matrices come back as the kind that was given. A transform U has
U^T * input * U == output.
"""
from __future__ import annotations

import json
import os
import subprocess
import sys
import threading
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any, Iterable, Mapping, Sequence

__all__ = ["Latcat", "Structured", "Class", "Group", "LatcatError", "Undecided"]

# NumPy and Sage are never imported here, so their types cannot be named.
Matrix = Any


class LatcatError(Exception):
    """The input is no lattice, or latcat has failed."""


class Undecided(LatcatError):
    """The budget ran out. That never means "no"."""


@dataclass(frozen=True)
class Structured:
    """A lattice with what isometries must preserve. Operators act on columns."""

    gram: Matrix
    forms: Sequence[Matrix] = ()
    operators: Sequence[Matrix] = ()
    vectors: Sequence[Any] = ()


@dataclass(frozen=True)
class Class:
    """An isometry class, and the transform from the input to its canonical form."""

    id: str
    gram: Matrix
    aut_order: int
    transform: Matrix
    structured: Structured | None = None
    """The canonical form with its structure, if the input had one."""
    label: str = ""
    names: list[str] = field(default_factory=list)
    is_new: bool = False
    """Whether `add` has just stored the class."""


@dataclass(frozen=True)
class Group:
    """An automorphism group."""

    order: int
    generators: list[Matrix]


def _entry(x: Any) -> str:
    """Returns an exact number as JSON. Going through Decimal avoids the limit on the digits of an int."""
    if hasattr(x, "is_integer") and not hasattr(x, "denominator") and not hasattr(x, "parent"):
        # A float stands for an integer only below the size from which it is rounded.
        if not x.is_integer() or abs(x) + type(x)(1) == abs(x):
            raise LatcatError(f"{x!r} may be rounded; use an integer or a Fraction")
        x = int(x)
    if isinstance(x, int):
        return str(Decimal(x))
    if isinstance(x, Fraction):
        return f'"{Decimal(x.numerator)}/{Decimal(x.denominator)}"'
    text = str(x)  # of NumPy, Sage, SymPy or gmpy
    if not all(part.isascii() and part.isdigit() for part in text.removeprefix("-").split("/", 1)):
        raise LatcatError(f"{x!r} is not an integer or a fraction")
    return f'"{text}"' if "/" in text else text


def _gram(lattice: Any) -> Matrix:
    """Returns the Gram matrix of whatever stands for a lattice."""
    lattice = lattice.gram if isinstance(lattice, Structured) else lattice
    if hasattr(lattice, "Hessian_matrix"):
        return lattice.Hessian_matrix()
    return lattice.gram_matrix() if hasattr(lattice, "gram_matrix") else lattice


def _row(entries: Iterable[Any]) -> str:
    return "[" + ",".join(map(_entry, entries)) + "]"


def _matrix(matrix: Matrix) -> str:
    if hasattr(matrix, "__array_interface__"):  # a numpy.matrix would give each row as a matrix
        matrix = sys.modules["numpy"].asarray(matrix)
    elif hasattr(matrix, "tolist"):
        matrix = matrix.tolist()
    try:
        return "[" + ",".join(map(_row, matrix)) + "]"
    except TypeError as error:
        raise LatcatError("a matrix is a list of rows") from error


def _record(lattice: Any, **fields: object) -> str:
    text = '{"gram":' + _matrix(_gram(lattice))
    if isinstance(lattice, Structured):
        forms, operators = (",".join(map(_matrix, items)) for items in (lattice.forms, lattice.operators))
        text += f',"preserve":{{"forms":[{forms}],"operators":[{operators}],"vectors":{_matrix(lattice.vectors)}}}'
    for key, value in fields.items():
        if value:
            text += f',"{key}":{json.dumps(value, default=str, allow_nan=False)}'
    return text + "}"


def _number(written: int | str) -> int | Fraction:
    if isinstance(written, int):
        return written
    parts = [int(Decimal(part)) for part in written.split("/")]
    return parts[0] if len(parts) == 1 else Fraction(parts[0], parts[1])


def _like(lattice: Any, written: list[list[int | str]]) -> Matrix:
    """Returns a matrix of an answer as the kind of matrix that a lattice was given in."""
    model, rows = _gram(lattice), [[_number(x) for x in row] for row in written]
    is_integral = all(isinstance(x, int) for row in rows for x in row)
    if hasattr(model, "matrix_space"):
        ring = sys.modules["sage.rings.integer_ring"].ZZ
        ring = ring if is_integral else ring.fraction_field()
        entries = [ring(x.numerator) / x.denominator for row in rows for x in row]
        return sys.modules["sage.matrix.constructor"].matrix(ring, len(rows), len(rows[0]), entries)
    if hasattr(model, "__array_interface__"):
        fits = is_integral and all(-2**63 < x < 2**63 for row in rows for x in row)
        return sys.modules["numpy"].array(rows, dtype="int64" if fits else object)
    return rows


def _class(lattice: Any, answer: Mapping[str, Any]) -> Class:
    gram, structured = _like(lattice, answer["gram"]), None
    if isinstance(lattice, Structured):
        forms, operators = ([_like(lattice, m) for m in answer.get(key, [])] for key in ("forms", "operators"))
        structured = Structured(gram, forms, operators, [[_number(x) for x in v] for v in answer.get("vectors", [])])
    return Class(answer["id"], gram, int(answer["aut_order"]), _like(lattice, answer["transform"]), structured,
                 answer.get("label", ""), answer.get("names", []), answer.get("known") is False)


class Latcat:
    """One latcat process. It starts with the first call, and again after an interrupt or a fork.

    `db` is the catalogue of `lookup` and `add`, by default that of the command. `flags` are
    further ones of the command, such as ["--timeout", "10m"]. Threads take turns.
    """

    def __init__(self, db: str | os.PathLike[str] | None = None, flags: Sequence[str] = (), binary: str = "latcat") -> None:
        self._command = [binary, "client", "pipe", *flags, *([] if db is None else ["--db", os.path.abspath(db)])]
        self._process: subprocess.Popen[bytes] | None = None
        self._owner, self._lock, self._serial = os.getpid(), threading.Lock(), 0

    def lookup(self, lattice: Any) -> Class | None:
        """Returns the stored or built-in class of a lattice, or None if there is none."""
        answer = self._ask("lookup", [_record(lattice)])
        return _class(lattice, answer) if answer["known"] else None

    def add(self, lattice: Any, name: str = "", data: Mapping[str, object] | None = None) -> Class:
        """Stores the class of a lattice unless it is there, and returns once that is on disk."""
        return _class(lattice, self._ask("add", [_record(lattice, name=name, data=dict(data or {}))]))

    def aut(self, lattice: Any, proper: bool = False) -> Group:
        """Returns the automorphism group. `proper` allows only the determinant +1, here and below."""
        answer = self._ask("aut", [_record(lattice)], proper)
        return Group(int(answer["aut_order"]), [_like(lattice, g) for g in answer["generators"]])

    def iso(self, a: Any, b: Any, proper: bool = False) -> Matrix | None:
        """Returns a transform from a to b, or None if they are not isometric."""
        answer = self._ask("iso", [_record(a), _record(b)], proper)
        return _like(a, answer["transform"]) if answer["isometric"] else None

    def canon(self, lattice: Any, proper: bool = False) -> Class:
        """Returns the class of a lattice, without looking in a catalogue."""
        return _class(lattice, self._ask("canon", [_record(lattice)], proper))

    def dedup(self, lattices: Iterable[Any], proper: bool = False) -> list[list[int]]:
        """Returns the positions of the members of each class, in order of first appearance."""
        answer = self._ask("dedup", [_record(lattice) for lattice in lattices], proper)
        members: list[list[int]] = [[] for _ in answer["aut_orders"]]
        for position, number in enumerate(answer["classes"]):
            members[number - 1].append(position)
        return members

    def close(self) -> None:
        """Ends the process. A later call starts another."""
        process, self._process = self._process, None
        if process is None or self._owner != os.getpid():
            return
        try:
            process.communicate(timeout=5)
        except (subprocess.TimeoutExpired, OSError):  # a forked child may keep its input open
            process.terminate()
            process.wait()

    def __enter__(self) -> Latcat:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _ask(self, verb: str, records: list[str], proper: bool = False) -> dict[str, Any]:
        if self._owner != os.getpid():
            self._owner, self._lock, self._process = os.getpid(), threading.Lock(), None
        with self._lock:
            self._serial += 1
            request = "\t".join([str(self._serial), verb + " proper" * bool(proper), *records]) + "\n"
            try:
                answer: dict[str, Any] = json.loads(self._exchange(request.encode()))
            except BaseException:  # the answer may still come, and must not be taken for the next
                if self._process is not None:
                    self._process.kill()
                self.close()
                raise
        if "error" in answer:
            raise (Undecided if answer.get("undecided") else LatcatError)(answer["error"])
        return answer

    def _exchange(self, request: bytes) -> bytes:
        try:
            if self._process is None or self._process.poll() is not None:
                self.close()
                self._process = subprocess.Popen(self._command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            assert self._process.stdin is not None and self._process.stdout is not None
            self._process.stdin.write(request)
            self._process.stdin.flush()
            line = self._process.stdout.readline()
        except OSError as error:
            raise LatcatError(f"{self._command[0]} cannot be run: {error}") from error
        if not line.endswith(b"\n"):
            raise LatcatError(f"{self._command[0]} has ended; it gives its reason on standard error")
        return line
