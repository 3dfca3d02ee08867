"""A dispatcher of your own: each waiting task, in turn, goes to the nearest idle robot.

aisleway run --dispatch-command "python3 examples/policies/dispatcher.py"
"""

import json
import sys


def distance(robot: dict, task: dict) -> int:
    return abs(robot["x"] - task["x"]) + abs(robot["y"] - task["y"])


header = json.loads(sys.stdin.readline())  # The layout, the robots and the pick time.
for line in sys.stdin:
    question = json.loads(line)
    idle = question["idle"]
    pairs = []
    for task in question["waiting"][: len(idle)]:
        robot = min(idle, key=lambda robot: distance(robot, task))
        idle.remove(robot)
        pairs.append({"task": task["task"], "robot": robot["robot"]})
    print(json.dumps({"assign": pairs}), flush=True)
