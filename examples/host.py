#!/usr/bin/env python3
"""A small host system: it sends orders, keeps its own books from the changes, and compares them with the server's.

    aisleway serve examples/shop.layout --stock examples/stock.csv --data shop --speed 100
    python3 examples/host.py http://localhost:8470 20

Kill the server and start it again while this runs. No order is added twice, and no unit is lost.
"""
import json
import sys
import time
import uuid
from collections import Counter
from http.client import HTTPException
from urllib.error import HTTPError
from urllib.request import Request, urlopen

server, count = sys.argv[1].rstrip("/"), int(sys.argv[2])
books, ended, last = Counter(), {}, 0


def call(path, body=None):
    """Every request here is safe to repeat, so it is sent until there is an answer."""
    while True:
        try:
            with urlopen(Request(server + path, None if body is None else json.dumps(body).encode()), timeout=30) as answer:
                return json.load(answer)
        except HTTPError as refusal:
            if refusal.code < 500:
                sys.exit(json.load(refusal)["detail"])
        except (OSError, HTTPException):
            pass
        time.sleep(0.2)


def catch_up():
    """A real host stores `last` with its books, in one transaction."""
    global last
    while changes := call(f"/api/changes?after={last}")["changes"]:
        for change in changes:
            if "difference" in change:
                books[change["x"], change["y"], change["sku"]] += change["difference"]
            if change["type"] == "orderEnded":
                ended[change["order"]] = change["state"]
            last = change["number"]


catch_up()
units = [sku for (_, _, sku), held in books.items() for _ in range(held)]
orders = {f"web-{uuid.uuid4()}": sku for sku in units[:: max(1, len(units) // count)][:count]}
for order, sku in orders.items():
    call("/api/orders", {"id": order, "lines": [{"id": "1", "sku": sku, "units": 1}]})
    print("sent", order, flush=True)

while not orders.keys() <= ended.keys():
    time.sleep(0.2)
    catch_up()

counts = [{"x": x, "y": y, "sku": sku, "units": held} for (x, y, sku), held in books.items()]
differences = call("/api/stock/batch?compare=true&whole=true", counts)["differences"]
print(f"{sum(ended[order] == 'done' for order in orders)} orders done; {len(differences)} differences in stock")
sys.exit(1 if differences else 0)
