"""Sends two models' forecasts and the outcomes over HTTP. Usage: model.py [http://HOST:PORT]"""
import json
import random
import statistics
import sys
from datetime import date, timedelta
from urllib.request import urlopen

address = sys.argv[1] if len(sys.argv) > 1 else "http://localhost:8080"
random.seed(1)
sales = [random.gauss(100, 10) for _ in range(90)]

events = []
for day in range(30, len(sales)):
    today = date(2024, 1, 1) + timedelta(days=day)
    yesterday = today - timedelta(days=1)
    past = sales[day - 30:day]
    models = {
        "recent-days": {"type": "sample", "values": past},
        "normal": {"type": "normal", "mean": statistics.mean(past), "sd": statistics.stdev(past)},
    }
    where = {"series": "sales", "target": str(today)}
    for member, distribution in models.items():
        events.append({**where, "member": member, "issuedAt": str(yesterday), "distribution": distribution})
    events.append({**where, "observedAt": str(today), "value": sales[day]})

body = "\n".join(map(json.dumps, events)).encode()
print(urlopen(address.rstrip("/") + "/api/events", body).read().decode())
