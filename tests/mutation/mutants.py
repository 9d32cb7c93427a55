"""Small wrong changes to the source: a check deleted, a clamp lost, a call left out."""

import ast
import gc
from dataclasses import dataclass
from pathlib import Path
from types import CodeType, FunctionType

_BOUNDARIES = {ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt}
_ENDS = (ast.Raise, ast.Return, ast.Break, ast.Continue)


@dataclass(frozen=True)
class Mutant:
    path: Path
    function: str
    change: str
    line: int
    """Only a test that reaches this line can notice it."""
    place: int
    """Among the changes that its file allows."""

    @property
    def name(self):
        return f"{self.path.stem}.{self.function}: {self.change}"

    def apply(self):
        """To the functions that are loaded already, for the rest of this process."""
        tree = ast.parse(self.path.read_bytes())
        list(_changes(tree, self.path))[self.place][-1]()
        module = compile(ast.fix_missing_locations(tree), str(self.path), "exec")
        codes = {(code.co_qualname, code.co_firstlineno): code for code in _codes(module)}
        gc.unfreeze()  # Frozen objects are not listed.
        for each in gc.get_objects():
            if isinstance(each, FunctionType) and each.__code__.co_filename == str(self.path):
                old = each.__code__
                new = codes.get((old.co_qualname, old.co_firstlineno), old)
                each.__code__ = new if new.co_freevars == old.co_freevars else old


def mutants_of(path):
    changes = _changes(ast.parse(path.read_bytes()), path)
    return [Mutant(path, *change[:-1], place) for place, change in enumerate(changes)]


def _codes(code):
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield inner
            yield from _codes(inner)


def _changes(tree, path):
    tops = [
        each
        for node in tree.body
        for each in (node.body if isinstance(node, ast.ClassDef) else [node])
    ]
    for function in tops:
        if isinstance(function, ast.FunctionDef) and function.name != "__init__":
            for node in ast.walk(function):
                for change in _changes_to(node, is_exact="acceptance" in path.parts):
                    yield function.name, *change


def _changes_to(node, is_exact):
    """Only a decimal can lie on a boundary, so a float's comparisons are left alone."""

    def setting(**fields):
        return lambda: vars(node).update(fields)

    match node:
        case ast.If(test, [*_earlier, last] as body) if isinstance(last, _ENDS):
            yield f"never `if {_short(test)}`", body[0].lineno, setting(test=ast.Constant(False))
        case ast.Expr(ast.Call() as call):
            yield f"without `{_short(call)}`", node.lineno, setting(value=ast.Constant(None))
        case ast.Call(ast.Name("min" | "max"), [first, _second]):
            yield f"unclamped `{_short(node)}`", node.lineno, setting(args=[first, first])
        case ast.Compare(_left, operators) if is_exact:
            for at, operator in enumerate(operators):
                if other := _BOUNDARIES.get(type(operator)):
                    changed = [*operators[:at], other(), *operators[at + 1 :]]
                    yield (
                        f"boundary {at + 1} of `{_short(node)}`",
                        node.lineno,
                        setting(ops=changed),
                    )


def _short(node):
    return ast.unparse(node)[:60]
