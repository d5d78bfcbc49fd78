"""Runs programs in Python or in Sage, as run_test.go describes."""
import importlib
import os
from pathlib import Path
from typing import Any

ENDING = os.environ["ENDING"]


def rows_of(value: Any) -> list[list[str]]:
    """Returns the entries of a matrix, or those of the Gram matrix of a form or a lattice."""
    for method in ("Hessian_matrix", "gram_matrix", "tolist"):
        if hasattr(value, method):
            value = getattr(value, method)()
    if hasattr(value, "base_ring") and value.base_ring().characteristic() != 0:
        return []
    try:
        return [["".join(str(int(x) if isinstance(x, bool) else x).split()) for x in row] for row in value]
    except TypeError:
        return []


def main() -> None:
    start: dict[str, object] = {}
    if ENDING == ".sage":
        exec("from sage.all_cmdline import *", start)
    for number in range(int(os.environ["COUNT"])):
        text, scope = Path(f"{number}{ENDING}").read_text(encoding="utf-8"), dict(start)
        try:
            if ENDING == ".sage":
                text = importlib.import_module("sage.repl.preparse").preparse_file(text)
            exec(text, scope)
        except Exception:
            continue
        print("\n@", number)
        for name in os.environ["NAMES"].split():
            rows = rows_of(scope.get(name))
            if len({len(row) for row in rows}) == 1:
                print("@", number, name, len(rows[0]), *(x for row in rows for x in row))
    print("\n@ end")


main()
