"""Writes the types and signatures of rustdoc's JSON as Rust, without what a caller cannot depend on."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

Json = Any


def tagged(value: Json) -> tuple[str, Json]:
    """The variant and the content of one of rustdoc's enums."""
    if isinstance(value, str):
        return value, None
    [(variant, content)] = value.items()
    return variant, content


def angled(parts: list[str]) -> str:
    return f"<{', '.join(parts)}>" if parts else ""


@dataclass
class Syntax:
    # Gives the path of the item that has an id.
    name_of: Callable[[int], str]
    # What `Self` stands for.
    self_type: str = "Self"

    def type(self, value: Json) -> str:
        match tagged(value):
            case "resolved_path", path:
                return self.path(path)
            case "generic", "Self":
                return self.self_type
            case "generic" | "primitive" | "lifetime", name:
                return str(name)
            case "type", inner:
                return self.type(inner)
            case "const" | "constant", constant:
                return str(constant["expr"])
            case "tuple", members:
                return f"({self.types(members)})"
            case "slice", element:
                return f"[{self.type(element)}]"
            case "array", array:
                return f"[{self.type(array['type'])}; {array['len']}]"
            case "borrowed_ref", reference:
                lifetime = f"{reference['lifetime']} " if reference["lifetime"] else ""
                mutable = "mut " if reference["is_mutable"] else ""
                return f"&{lifetime}{mutable}{self.type(reference['type'])}"
            case "raw_pointer", pointer:
                return f"*{'mut' if pointer['is_mutable'] else 'const'} {self.type(pointer['type'])}"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "dyn_trait", dynamic:
                parts = sorted(self.path(bound["trait"]) for bound in dynamic["traits"])
                if dynamic["lifetime"]:
                    parts.append(dynamic["lifetime"])
                return f"dyn {' + '.join(parts)}"
            case "function_pointer", pointer:
                return f"fn{self.signature(pointer['sig'])}"
            case "qualified_path", path:
                return f"<{self.type(path['self_type'])}>::{path['name']}{self.arguments(path['args'])}"
        raise ValueError(f"unknown kind of type: {value}")

    def types(self, values: list[Json]) -> str:
        return ", ".join(self.type(value) for value in values)

    def path(self, path: Json) -> str:
        return self.name_of(path["id"]) + self.arguments(path["args"])

    def arguments(self, value: Json) -> str:
        if value is None:
            return ""
        variant, arguments = tagged(value)
        if variant == "parenthesized":
            return f"({self.types(arguments['inputs'])}){self.output(arguments['output'])}"
        parts = [self.type(argument) for argument in arguments["args"]]
        for constraint in arguments["constraints"]:
            relation, other = tagged(constraint["binding"])
            right = f" = {self.type(other)}" if relation == "equality" else f": {self.bounds(other)}"
            parts.append(constraint["name"] + right)
        return angled(parts)

    def bounds(self, values: list[Json]) -> str:
        parts = []
        for value in values:
            variant, bound = tagged(value)
            if variant == "trait_bound":
                parts.append(("?" if bound["modifier"] == "maybe" else "") + self.path(bound["trait"]))
            elif variant == "outlives":
                parts.append(bound)
            else:
                parts.append("use" + angled([tagged(captured)[1] for captured in bound]))
        return " + ".join(sorted(parts))

    def generics(self, generics: Json) -> str:
        """The parameters and, after them, any `where` clause."""
        parts = []
        for parameter in generics["params"]:
            variant, details = tagged(parameter["kind"])
            text = parameter["name"]
            if variant == "const":
                text = f"const {text}: {self.type(details['type'])}"
            elif variant == "type":
                if details["is_synthetic"]:
                    continue
                if details["bounds"]:
                    text += f": {self.bounds(details['bounds'])}"
                if details["default"]:
                    text += f" = {self.type(details['default'])}"
            parts.append(text)
        for predicate in generics["where_predicates"]:
            variant, details = tagged(predicate)
            if variant == "bound_predicate":
                parts.append(f"where {self.type(details['type'])}: {self.bounds(details['bounds'])}")
            else:
                parts.append(f"where {details['lifetime']}: {' + '.join(details['outlives'])}")
        return angled(parts)

    def signature(self, signature: Json) -> str:
        inputs = []
        for name, value in signature["inputs"]:
            inputs.append(("self: " if name == "self" else "") + self.type(value))
        return f"({', '.join(inputs)}){self.output(signature['output'])}"

    def output(self, value: Json) -> str:
        return f" -> {self.type(value)}" if value else ""
