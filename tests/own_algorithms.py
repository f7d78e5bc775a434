"""Functions and programs as a researcher would bring them."""

import re
from pathlib import Path


def python_examples(page, heading):
    """Those of the manual's page, from this heading on."""
    text = (Path(__file__).parents[1] / "docs" / page).read_text("utf-8")
    return re.findall(r"```python\n(.*?)```", text[text.index(f"# {heading}\n") :], re.S)


MANUAL = python_examples("comparing.md", "A function")

# For tests.ui.driving's town, where the last is wrong between 1 and 5.
FUNCTIONS = f"""{MANUAL[0]}

def careless(network, source, target):
    return [[6, 9] if point == [5, 7] else point for point in label_setting(network, source, target)]
"""

PROGRAM = """
import json, sys, time
header, *arcs = [list(map(int, line.split())) for line in open(sys.argv[1])]
{check}

def routes(node, target, used):
    if node == target:
        yield [0] * (len(arcs[0]) - 2)
    for tail, head, *cost in arcs:
        if tail == node != target and head not in used:
            yield from ([a + b for a, b in zip(cost, rest)] for rest in routes(head, target, used | {{head}}))

for line in {queries}:
    source, target = map(int, line.split())
    points = list(routes(source, target, {{source}}))
    front = [p for p in points if not any(q != p and all(map(int.__le__, q, p)) for q in points)]
    answer = {{"source": source, "target": target, "seconds": 0.125, "front": front}}
    {fault}
    print(json.dumps(answer))
"""


def write_program(folder, name="mine.py", check="", queries="sys.stdin", fault=""):
    """Brute force, which reports that it took 0.125 s."""
    (folder / name).write_text(PROGRAM.format(check=check, queries=queries, fault=fault), "utf-8")
    return folder / name
