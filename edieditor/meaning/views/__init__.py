"""How each family arranges its facts. A module is found by its name: the type in lower case.

It has a function `arrange(content: Content) -> Iterator[Fact | None]`, which yields the facts in
their order, and None wherever long work may pause. What it leaves out is shown after them.
"""
