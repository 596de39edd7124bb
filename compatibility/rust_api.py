"""Prints Rust that uses every public item of the released crates, from a folder of rustdoc's JSON.

The code compiles for as long as the items keep their paths, signatures, fields, variants and traits, wherever they are
defined. So the check needs only the compiler, and the unstable JSON is read only when a release is recorded.
"""

import json
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from rust_syntax import Json, Syntax, tagged

HEADER = """\
//! Uses every public item of the last release: if this does not compile, a program written for that release may not.
//!
//! Made by `scripts/compatibility record`. Do not edit it.

#![allow(dead_code, deprecated, unused_imports, unused_parens, clippy::all, clippy::pedantic)]
"""
RELEASED = ("spanwright_gis", "spanwright_planner", "spanwright_steiner")
# The compiler implements these, and stable Rust cannot name them.
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}


def exports(crate: Json, module: Json, prefix: str) -> Iterator[tuple[str, int]]:
    """The public path and the id of each item in a module and in those within it."""
    for member in module["inner"]["module"]["items"]:
        item = crate["index"][str(member)]
        use = item["inner"].get("use")
        if use and use["is_glob"]:
            raise SystemExit(f"rust_api.py cannot follow {use['source']}::* yet")
        path, target = (f"{prefix}::{use['name']}", use["id"]) if use else (f"{prefix}::{item['name']}", member)
        yield path, target
        if "module" in crate["index"].get(str(target), {}).get("inner", {}):
            yield from exports(crate, crate["index"][str(target)], path)


def function(syntax: Syntax, path: str, content: Json, outer: Json = None) -> str:
    """A function with the same signature that calls it."""
    generics = [*filter(None, [outer]), content["generics"]]
    parameters = [word for each in generics for word in syntax.parameters(each)]
    inputs = content["sig"]["inputs"]
    types, for_output = [syntax.type(kind) for _, kind in inputs], syntax
    if inputs and inputs[0][0] == "self" and "borrowed_ref" in inputs[0][1]:
        # A free function has no `self` to lend its lifetime to the result.
        for_output = replace(syntax, elided="'this")
        types[0], parameters = for_output.type(inputs[0][1]), ["'this", *parameters]
    names = ["this" if name == "self" else name if name.isidentifier() else "pattern" for name, _ in inputs]
    conditions = ", ".join(word for each in generics for word in syntax.conditions(each))
    return (
        f"{'const ' if content['header']['is_const'] else ''}fn call<{', '.join(parameters)}>"
        f"({', '.join(map('{}: {}'.format, names, types))}){for_output.returns(content['sig']['output'])} "
        f"{conditions and 'where'} {conditions} {{ {path}({', '.join(names)}) }}"
    )


def pattern(syntax: Syntax, index: Json, path: str, item: Json, shape: Json) -> str:
    """A match arm for a struct or a variant. Without `..`, it also fails if a field is added."""
    kind, content = tagged(shape)
    if content is None:
        return f"{path}{' { .. }' if is_open(item) else ''} => {{}}"
    ids = content if kind == "tuple" else content["fields"]
    hidden = None in ids if kind == "tuple" else content["has_stripped_fields"]
    fields = [index[str(field)] for field in ids if field is not None]
    names = [f"field_{field['name']}" if kind == "tuple" else field["name"] for field in fields]
    bindings = [f"{field['name']}: {name}" if kind == "tuple" else name for field, name in zip(fields, names)]
    # A reference would also accept another type that dereferences to the right one.
    types = [f"let _: *const {syntax.type(f['inner']['struct_field'])} = {name};" for f, name in zip(fields, names)]
    return f"{path} {{ {', '.join(bindings + ['..'] * (hidden or is_open(item)))} }} => {{ {' '.join(types)} }}"


def is_open(item: Json) -> bool:
    return "non_exhaustive" in item["attrs"]


def members(syntax: Syntax, index: Json, path: str, item: Json) -> str:
    kind, content = tagged(item["inner"])
    if kind == "struct":
        arms = [pattern(syntax, index, path, item, content["kind"])]
    else:
        variants = [index[str(variant)] for variant in content["variants"]]
        arms = [pattern(syntax, index, f"{path}::{v['name']}", v, v["inner"]["variant"]["kind"]) for v in variants]
        arms += ["_ => {}"] * is_open(item)
    return f"fn members(value: &{path}) {{ match value {{ {' '.join(arms)} }} }}"


def implementations(syntax: Syntax, index: Json, path: str, ids: list[int]) -> Iterator[str]:
    traits: dict[str, set[str]] = {}
    for block in (index[str(each)]["inner"]["impl"] for each in ids):
        if block["blanket_impl"] or block["is_negative"]:
            continue
        within = replace(syntax, self_type=syntax.type(block["for"]))
        items = [index[str(each)] for each in block["items"]]
        if block["trait"] is None:
            for item in items:
                yield from uses(within, index, f"{path}::{item['name']}", item, block["generics"])
        elif block["trait"]["path"] not in UNSTABLE_TRAITS:
            bound, declared = trait_bound(within, block, items), ", ".join(within.parameters(block["generics"]))
            if all("lifetime" in parameter["kind"] for parameter in block["generics"]["params"]):
                traits.setdefault(within.self_type, set()).add(f"for<{declared}> {bound}" if declared else bound)
            else:
                named = ", ".join(parameter["name"] for parameter in block["generics"]["params"])
                condition = f"where {', '.join(within.conditions(block['generics']))}"
                inner = f"fn has<{declared}, Type: {bound}>() {condition} {{}}"
                yield f"fn implements<{declared}>() {condition} {{ {inner} has::<{named}, {within.self_type}>(); }}"
    for self_type, bounds in traits.items():
        yield f"fn implements() {{ fn has<Type: {' + '.join(sorted(bounds))}>() {{}} has::<{self_type}>(); }}"


def trait_bound(syntax: Syntax, block: Json, items: list[Json]) -> str:
    """The trait with its associated types, such as `FromStr<Err = Error>`."""
    bound = replace(syntax, elided="'static").path(block["trait"])
    types = [item for item in items if "assoc_type" in item["inner"]]
    named = ", ".join(f"{item['name']} = {syntax.type(item['inner']['assoc_type']['type'])}" for item in types)
    if not named:
        return bound
    return f"{bound[:-1]}, {named}>" if bound.endswith(">") else f"{bound}<{named}>"


def uses(syntax: Syntax, index: Json, path: str, item: Json, outer: Json = None) -> Iterator[str]:
    kind, content = tagged(item["inner"])
    if kind == "function":
        yield function(syntax, path, content, outer)
    elif kind in ("constant", "assoc_const"):
        yield f"const VALUE: {syntax.type(content['type'])} = {path};"
    elif kind == "type_alias":
        parameters = ", ".join(parameter["name"] for parameter in content["generics"]["params"])
        yield f"fn same<{parameters}>(value: {path}<{parameters}>) -> {syntax.type(content['type'])} {{ value }}"
    elif kind in ("struct", "enum"):
        yield members(syntax, index, path, item)
        yield from implementations(syntax, index, path, content["impls"])
    elif kind != "module":
        raise SystemExit(f"rust_api.py cannot use the {kind} {path} yet")


def definition(crates: dict[str, Json], crate: Json, target: str) -> tuple[Json, str]:
    """The crate and id of an item that an internal crate defines. Any other stays as `crate` knows it."""
    known = crate["paths"].get(target)
    home = known and crates.get(known["path"][0])
    if not home or known["path"][0] in RELEASED:
        return crate, target
    return home, next(key for key, item in home["paths"].items() if item | {"crate_id": 0} == known | {"crate_id": 0})


def main() -> None:
    files = Path(sys.argv[1]).glob("spanwright_*.json")
    crates = {file.stem: json.loads(file.read_text(encoding="utf-8")) for file in files}
    found = []
    for name in RELEASED:
        crate = crates[name]
        for path, exported in sorted(exports(crate, crate["index"][str(crate["root"])], name)):
            home, target = definition(crates, crate, str(exported))
            found.append((home, path, target))
    # Of several paths to one item, the shortest in its own crate is the one that signatures use.
    own = sorted((entry for entry in found if entry[2] in entry[0]["index"]), key=lambda entry: -len(entry[1]))
    public = {tuple(crate["paths"][target]["path"]): path for crate, path, target in own}
    print(HEADER)
    for crate, path, target in found:
        defines = target in crate["index"] and path in public.values()
        code = defines and [*uses(Syntax(crate["paths"], public), crate["index"], path, crate["index"][target])]
        for use in code or [f"use {path};"]:
            print(f"const _: () = {{ {use} }};")


if __name__ == "__main__":
    main()
