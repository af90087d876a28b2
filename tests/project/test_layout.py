"""The source stays easy to find one's way in."""

import ast
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import grimp

import edieditor

MODULES = [p for p in Path(edieditor.__file__).parent.rglob("*.py") if p.name != "__init__.py"]


def test_no_folder_has_more_than_25_modules():
    assert max(Counter(path.parent for path in MODULES).values()) <= 25


def test_no_modules_import_each_other_in_a_circle():
    graph = grimp.build_graph("edieditor", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    assert set(TopologicalSorter(imports).static_order()) == graph.modules


def test_no_class_name_is_used_twice():
    names = Counter(
        node.name
        for path in MODULES
        if path.name != "api.py"  # Its `Finding` is the public form of the inner one.
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.ClassDef)
    )
    assert [name for name, count in names.items() if count > 1] == []
