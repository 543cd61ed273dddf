"""Lists the C, Python and JavaScript API of a source tree."""

import ast
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

HERE = Path(__file__).resolve().parent


def list_c(source: Path) -> Iterator[str]:
    """The header's constants and types, and its functions without their parameters' names."""
    header = (source / "crates/capi/include/pdbforge.h").read_text()
    code = re.sub(r"/\*.*?\*/|//[^\n]*", "", header, flags=re.DOTALL)
    yield from re.findall(r"^#define \w+ .+", code, re.MULTILINE)
    yield from re.findall(r"\bPDBFORGE_\w+ = \d+", code)
    yield from re.findall(r"^typedef (?:enum|struct) \w+", code, re.MULTILINE)
    for declaration in re.findall(r"^\w[\w *]*\([^)]*\);", code, re.MULTILINE):
        yield re.sub(r"(?<=[ *]) ?\w+(?=[,)])", "", " ".join(declaration.split())).replace(" ,", ",").replace(" )", ")")


def annotation_of(node: ast.expr | None) -> str:
    return ast.unparse(node) if node else "anything"


def function_facts(path: str, function: ast.FunctionDef) -> Iterator[str]:
    yield f"{path} returns {annotation_of(function.returns)}"
    for decorator in function.decorator_list:
        yield f"{path} has the decorator {ast.unparse(decorator)}"
    arguments = function.args
    positional = arguments.posonlyargs + arguments.args
    for number, parameter in enumerate(positional):
        yield f"{path}({parameter.arg}) is parameter {number}"
    defaults = [None] * (len(positional) - len(arguments.defaults)) + arguments.defaults + arguments.kw_defaults
    required = []
    for parameter, default in zip(positional + arguments.kwonlyargs, defaults, strict=True):
        for choice in annotation_of(parameter.annotation).split(" | "):
            yield f"{path}({parameter.arg}) takes {choice}"
        if default is None:
            required.append(parameter.arg)
        else:
            yield f"{path}({parameter.arg}) defaults to {ast.unparse(default)}"
    yield f"{path} requires only ({', '.join(required)})"


def definitions(body: list[ast.stmt]) -> Iterator[tuple[str, ast.stmt]]:
    for node in body:
        match node:
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
                yield name, node
            case ast.Assign(targets=[ast.Name(id=name)]) | ast.AnnAssign(target=ast.Name(id=name)):
                yield name, node


def python_facts(path: str, node: ast.stmt) -> Iterator[str]:
    if isinstance(node, ast.FunctionDef):
        yield from function_facts(path, node)
    elif isinstance(node, ast.AnnAssign):
        yield f"{path} is {annotation_of(node.annotation)}"
    elif isinstance(node, ast.Assign):
        for choice in ast.unparse(node.value).split(" | "):
            yield f"{path} may be {choice}"
    elif isinstance(node, ast.ClassDef):
        for base in node.bases:
            yield f"{path} extends {ast.unparse(base)}"
        for name, member in definitions(node.body):
            if not name.startswith("_") or name.endswith("__"):
                yield from python_facts(f"{path}.{name}", member)


def list_python(source: Path) -> Iterator[str]:
    """What `__all__` names, as the package's own files define it."""
    package = source / "crates/python/python/pdbforge"
    front = ast.parse((package / "__init__.py").read_text()).body
    listing = dict(definitions(front))["__all__"]
    assert isinstance(listing, ast.Assign)
    exported = ast.literal_eval(listing.value)
    for statement in front:
        if isinstance(statement, ast.ImportFrom) and statement.level == 1:
            [file] = package.glob(f"{statement.module}.py*")
            defined = dict(definitions(ast.parse(file.read_text()).body))
            for alias in statement.names:
                name = alias.asname or alias.name
                if name in exported:
                    yield name
                    yield from python_facts(name, defined[alias.name])


def list_javascript(source: Path) -> list[str]:
    return subprocess.check_output(["node", HERE / "javascript_items.mjs", source], text=True).splitlines()
