"""A planner of your own: PIBT (Okumura et al., 2022), for two-way floors and robots that need not turn.

aisleway run --robots 8 --planner-command "python3 examples/policies/planner.py"
"""

import json
import random
import sys
from functools import cache

Cell = tuple[int, int]
MOVES = {(0, 0): ".", (1, 0): "E", (0, 1): "S", (-1, 0): "W", (0, -1): "N"}
SHAKE = 0.1  # The chance of a random move, which gets robots out of the dead ends in which plain PIBT locks up.

header = json.loads(sys.stdin.readline())
tiles = {(x, y): tile for y, row in enumerate(header["layout"]) for x, tile in enumerate(row) if tile != "#"}
standing = {cell for cell, tile in tiles.items() if tile == "S"}
chance = random.Random(0)


def cell_of(place: dict) -> Cell:
    return place["x"], place["y"]


def around(cell: Cell) -> list[Cell]:
    return [near for dx, dy in MOVES if (near := (cell[0] + dx, cell[1] + dy)) in tiles]


@cache
def steps_to(goal: Cell, loaded: bool) -> dict[Cell, int]:
    steps, queue = {goal: 0}, [goal]
    for cell in queue:
        for near in around(cell):
            if near not in steps:
                steps[near] = steps[cell] + 1
                if not (loaded and tiles[near] in "SO"):
                    queue.append(near)
    return steps


def choices(robot: dict, closed: set[Cell]) -> list[Cell]:
    """The cells that a robot may be on next, the best first."""
    here = cell_of(robot)
    if robot["held"]:
        return [here]
    goal = cell_of(robot["goal"] or robot)
    steps = steps_to(goal, robot["loaded"])
    cells = [cell for cell in around(here) if cell in (here, goal) or not (robot["loaded"] and tiles[cell] in "SO")]
    cells = [cell for cell in cells if cell == here or not (cell in closed or (robot["loaded"] and cell in standing))]
    chance.shuffle(cells)
    is_shaken = robot["goal"] and chance.random() < SHAKE
    return cells if is_shaken else sorted(cells, key=lambda cell: steps.get(cell, len(tiles)))


def plan(robots: list[dict], closed: set[Cell], order: list[int]) -> str:
    cells = [cell_of(robot) for robot in robots]
    occupants = {cell: index for index, cell in enumerate(cells)}
    targets: dict[int, Cell] = {}

    def claim(index: int) -> bool:
        for cell in choices(robots[index], closed):
            other = occupants.get(cell, index)
            if cell in targets.values() or (other != index and targets.get(other) == cells[index]):
                continue
            targets[index] = cell
            if other in targets or claim(other):
                return True
        targets[index] = cells[index]
        return False

    for index in order:
        if index not in targets:
            claim(index)
    return "".join(MOVES[targets[index][0] - x, targets[index][1] - y] for index, (x, y) in enumerate(cells))


goal_since: dict[int, tuple[dict | None, int]] = {}
for line in sys.stdin:
    question = json.loads(line)
    standing -= {cell_of(slot) for slot in question["lifted"]}
    standing |= {cell_of(slot) for slot in question["placed"]}
    fleet = question["robots"]
    for number, member in enumerate(fleet):
        if number not in goal_since or goal_since[number][0] != member["goal"]:
            goal_since[number] = member["goal"], question["t"]
    # Whoever has had its goal the longest goes first, and idle robots last.
    by_priority = sorted(goal_since, key=lambda number: (goal_since[number][0] is None, goal_since[number][1]))
    print(json.dumps({"moves": plan(fleet, {cell_of(cell) for cell in question["closed"]}, by_priority)}), flush=True)
