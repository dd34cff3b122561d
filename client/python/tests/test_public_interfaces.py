import ast
import re
from pathlib import Path

import caesura


def test_every_private_name_is_our_own() -> None:
    defined: set[str] = set()
    used: set[str] = set()
    for file in Path(caesura.__file__).parent.rglob("*.py"):
        if file.parent.name == "v1":
            continue
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Attribute):
                stored = isinstance(node.ctx, ast.Store)
                on_self = ast.unparse(node.value) == "self"
                (defined if stored and on_self else used).add(node.attr)
            elif isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef)):
                defined.add(node.name)
            elif isinstance(node, ast.ImportFrom) and "caesura" not in str(node.module):
                used.update(str(node.module).split("."), (n.name for n in node.names))
    assert {name for name in used - defined if re.match("_[^_]", name)} == set()
