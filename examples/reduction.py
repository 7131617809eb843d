#!/usr/bin/env python3
"""A reduction from SAT to delivery, to copy and change.

It reads DIMACS on standard input, and writes an instance with a threshold. The
construction is "graded" from docs/constructions.md, which has the proof. Test it with

    handover sweep -- python3 examples/reduction.py
"""

import json
import sys

SLOW, FAST, EXPRESS = 1, 2, 8  # the velocities
SHORT_EDGE = 2


def read_dimacs(lines):
    """Return the number of variables, and each clause as a set of literals."""
    variables, clauses, clause = 0, [], set()
    for line in lines:
        words = line.split()
        if not words or words[0].startswith("c"):
            continue
        if words[0] == "%":
            break
        if words[0] == "p":
            variables = int(words[2])
            continue
        for literal in map(int, words):
            if literal == 0:
                clauses.append(clause)
                clause = set()
            else:
                clause.add(literal)
    if clause:
        sys.exit("the last clause does not end in 0")
    return variables, clauses


def simplified(variables, clauses):
    """Return a formula with the same answer that has a clause, and no empty or always true one."""
    clauses = [c for c in clauses if not any(-literal in c for literal in c)]
    if set() in clauses:
        return 1, [{1}, {-1}]
    if not clauses:
        return 1, [{1}]
    return variables, clauses


class Reduction:
    """Each variable is two paths, for true and for false, with a slot for each clause."""

    def __init__(self, variables, clauses):
        self.variables = variables
        self.clauses = clauses
        self.slots = variables * len(clauses)  # N, the slots on every route
        self.edges = []
        self.agents = []

    def fast_weight(self, slot):
        # Rising weights put a price on winning lost time back in a later slot.
        return self.slots + slot

    def add_edge(self, start, end, length):
        self.edges.append({"from": start, "to": end, "length": length})

    def add_agent(self, node, velocity, weight):
        name = f"a{len(self.agents) + 1}"
        self.agents.append({"id": name, "start": node, "velocity": velocity, "weight": weight})

    def add_path(self, variable, value):
        n = self.slots
        falsified = -variable if value else variable
        start = f"u{variable}"
        for place, clause in enumerate(self.clauses, 1):
            slot = (variable - 1) * len(self.clauses) + place
            name = f"u{variable}.{value}.{place}"
            dock = f"{name}.dock"
            end = f"u{variable + 1}" if place == len(self.clauses) else name
            self.add_edge(start, dock, SHORT_EDGE)
            self.add_edge(dock, end, 4 * n - 1)
            if place > 1 or value:  # the two paths share the agent on their junction
                self.add_agent(start, FAST, self.fast_weight(slot))

            # A slow agent from here is on the dock just when the package is.
            if falsified in clause:
                supplier = f"c{place}"
            else:
                supplier = f"{name}.home"
                self.add_agent(supplier, SLOW, 0)
            self.add_edge(supplier, dock, 12 * n * n + 4 * n * (slot - 1) + 1)
            start = end

    def instance(self):
        n = self.slots
        self.add_edge("s", "u1", 12 * n * n)
        self.add_agent("s", SLOW, 0)
        for variable in range(1, self.variables + 1):
            self.add_path(variable, True)
            self.add_path(variable, False)
        # One agent too few: a clause cannot serve a route that falsifies all its literals.
        for place, clause in enumerate(self.clauses, 1):
            for _ in range(len(clause) - 1):
                self.add_agent(f"c{place}", SLOW, 0)
        last = f"u{self.variables + 1}"
        self.add_edge("u", last, 128 * n * n)
        self.add_edge(last, "t", 128 * n * n)
        self.add_agent("u", EXPRESS, 0)

        energy = sum(SHORT_EDGE * self.fast_weight(slot) for slot in range(1, n + 1))
        return {
            "format": "handover-instance/1",
            "source": "s",
            "target": "t",
            "threshold": {"time": 32 * n * n, "energy": energy},
            "edges": self.edges,
            "agents": self.agents,
        }


def main():
    variables, clauses = simplified(*read_dimacs(sys.stdin))
    json.dump(Reduction(variables, clauses).instance(), sys.stdout)


if __name__ == "__main__":
    main()
