#!/usr/bin/env python3
"""A solver for the least delivery time with handovers at nodes, to copy and change.

It reads an instance on standard input, and writes a schedule. Test it with

    handover stress --objective time --handovers nodes --tolerance 1e-9 -- python3 examples/solver.py

Idea: some fastest schedule hands the package only to faster agents. So take the
agents from slow to fast, and let each improve the earliest time at every node.
That is two runs of Dijkstra's algorithm for each agent. It computes in floats.
"""

import heapq
import json
import math
import sys
from collections import defaultdict
from fractions import Fraction


def number(value):
    """Handover writes numbers as strings, which may be fractions such as "2/3", or "inf"."""
    return math.inf if value == "inf" else float(Fraction(value))


def read_graph(instance):
    """Return the (neighbour, length) pairs of each node."""
    graph = defaultdict(list)
    for edge in instance["edges"]:
        start, end, length = str(edge["from"]), str(edge["to"]), number(edge["length"])
        graph[start].append((end, length))
        graph[end].append((start, length))
    return graph


def pace_of(agent):
    """Return the time for a unit of distance."""
    return 1 / number(agent["velocity"])


def dijkstra(graph, departures, pace):
    """From a time for each of some nodes, return for each node its earliest (time, node set out from)."""
    queue = [(time, node, node) for node, time in departures.items()]
    heapq.heapify(queue)
    arrivals = {}
    while queue:
        time, node, origin = heapq.heappop(queue)
        if node in arrivals:
            continue
        arrivals[node] = (time, origin)
        for neighbour, length in graph[node]:
            heapq.heappush(queue, (time + pace * length, neighbour, origin))
    return arrivals


def solve(instance):
    graph = read_graph(instance)
    # For each node, the earliest time of the package there, and the legs that achieve it.
    best = {str(instance["source"]): (0.0, [])}
    for agent in sorted(instance["agents"], key=pace_of, reverse=True):
        pace = pace_of(agent)
        walks = dijkstra(graph, {str(agent["start"]): 0.0}, pace)
        pickups = {}
        for node, (package_time, _) in best.items():
            if node in walks:
                agent_time, _ = walks[node]
                pickups[node] = max(package_time, agent_time)
        improved = {}
        for node, (time, origin) in dijkstra(graph, pickups, pace).items():
            if node not in best or time < best[node][0]:
                leg = {"agent": agent["id"], "to": {"node": node}}
                improved[node] = (time, best[origin][1] + [leg])
        best.update(improved)

    target = str(instance["target"])
    if target not in best:
        return {"status": "infeasible"}
    time, legs = best[target]
    return {"time": time, "legs": legs}


def main():
    instance = json.load(sys.stdin)
    if instance.get("format") != "handover-instance/1":
        sys.exit("this solver reads only handover-instance/1, which has no slopes or empty modes")
    json.dump(solve(instance), sys.stdout)


if __name__ == "__main__":
    main()
