"""Types, bounds and generics of rustdoc's JSON, written as Rust that another crate can compile."""

from dataclasses import dataclass
from typing import Any

Json = Any

# The JSON names an item where it is defined. These give the public place of those from other crates.
REEXPORTERS = {"geo_types": "geo", "serde_core": "serde"}
STANDARD = {"core", "alloc", "std"}
PRELUDE = {"Box", "Option", "String", "Vec", "Clone", "Copy", "Default", "Eq", "From", "PartialEq", "Send", "Sync"}


def tagged(value: Json) -> tuple[str, Json]:
    """A variant of one of the JSON's enums, and its content."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


@dataclass
class Syntax:
    # The crate's table of definitions, and the public path of each that is ours.
    definitions: Json
    public: dict[tuple[str, ...], str]
    # What `Self` and an elided lifetime stand for.
    self_type: str = "Self"
    elided: str = "'_"

    def path(self, path: Json) -> str:
        crate, *inner = self.definitions[str(path["id"])]["path"]
        if crate in STANDARD:
            name = inner[-1] if inner[-1] in PRELUDE else f"std::{inner[0]}::{inner[-1]}"
        elif crate.startswith("spanwright"):
            name = self.public[(crate, *inner)]
        else:
            name = f"{REEXPORTERS.get(crate, crate)}::{inner[-1]}"
        return name + (self.arguments(path["args"]) if path["args"] else "")

    def arguments(self, arguments: Json) -> str:
        kind, content = tagged(arguments)
        if kind == "parenthesized":
            return f"({', '.join(map(self.type, content['inputs']))}){self.returns(content['output'])}"
        words = [self.argument(argument) for argument in content["args"]]
        words += [f"{c['name']} = {self.type(c['binding']['equality']['type'])}" for c in content["constraints"]]
        return f"<{', '.join(words)}>" if words else ""

    def argument(self, argument: Json) -> str:
        return self.lifetime(argument["lifetime"]) if "lifetime" in argument else self.type(argument["type"])

    def lifetime(self, name: Json) -> str:
        return self.elided if name in (None, "'_") else name

    def returns(self, output: Json) -> str:
        return f" -> {self.type(output)}" if output else ""

    def type(self, value: Json) -> str:
        kind, content = tagged(value)
        if kind == "resolved_path":
            return self.path(content)
        if kind in ("primitive", "generic"):
            return self.self_type if content == "Self" else content
        if kind == "tuple":
            return f"({''.join(f'{self.type(part)}, ' for part in content)})"
        if kind == "slice":
            return f"[{self.type(content)}]"
        if kind == "array":
            return f"[{self.type(content['type'])}; {content['len']}]"
        if kind == "borrowed_ref":
            lifetime = self.lifetime(content["lifetime"]).replace("'_", "")
            return f"&{lifetime} {'mut ' if content['is_mutable'] else ''}{self.type(content['type'])}"
        if kind == "qualified_path":
            return f"{self.type(content['self_type'])}::{content['name']}"
        if kind == "impl_trait":
            return f"impl {self.bounds(content)}"
        if kind == "dyn_trait":
            bounds = [self.path(bound["trait"]) for bound in content["traits"]] + [content["lifetime"]]
            return f"(dyn {' + '.join(filter(None, bounds))})"
        raise SystemExit(f"rust_syntax.py cannot write this type yet: {value}")

    def bounds(self, bounds: Json) -> str:
        return " + ".join(map(self.bound, bounds))

    def bound(self, bound: Json) -> str:
        kind, content = tagged(bound)
        if kind == "outlives":
            return self.lifetime(content)
        if kind == "use":
            return f"use<{', '.join(self.lifetime(tagged(captured)[1]) for captured in content)}>"
        return ("?" if content["modifier"] == "maybe" else "") + self.path(content["trait"])

    def parameters(self, generics: Json) -> list[str]:
        """Without those that stand for an `impl Trait` argument."""
        words = []
        for parameter in generics["params"]:
            kind, content = tagged(parameter["kind"])
            if kind == "lifetime":
                words.append(parameter["name"])
            elif not content["is_synthetic"]:
                words.append(f"{parameter['name']}: {self.bounds(content['bounds'])}")
        return words

    def conditions(self, generics: Json) -> list[str]:
        predicates = [predicate["bound_predicate"] for predicate in generics["where_predicates"]]
        return [f"{self.type(predicate['type'])}: {self.bounds(predicate['bounds'])}" for predicate in predicates]
