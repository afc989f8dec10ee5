"""Minimum-cost flow by the primal-dual method.

OR-Tools has a flow solver, but it neither starts from prices nor returns them, and it holds the GIL. The engine needs
all three. `benchmarks/flow.py` sets the two side by side.
"""

from typing import NamedTuple

import numpy as np

from scheduling.engine.compiled import compiled, compiled_step
from scheduling.engine.limits import Ints

_FAR = 2**62


class Network(NamedTuple):
    tail: Ints
    head: Ints
    capacity: Ints
    cost: Ints
    supply: Ints  # of each node; negative for a demand


class _Residual(NamedTuple):
    """Both directions of every arc, grouped by the node that they leave."""

    start: Ints
    head: Ints
    room: Ints
    cost: Ints
    twin: Ints


@compiled
def cheapest_flow(network: Network, potential: Ints, order: Ints) -> Ints:
    """The flow on each arc. `potential` may start anywhere, and ends as the optimal dual.

    An arc's reduced cost is `cost + potential[tail] - potential[head]`. Nodes send their supply in `order`, which
    picks among equally cheap flows.
    """
    tail, head, capacity, cost, supply = network
    nodes, arcs = len(supply), len(tail)
    start = np.zeros(nodes + 1, np.int64)
    for arc in range(arcs):
        start[tail[arc] + 1] += 1
        start[head[arc] + 1] += 1
    for node in range(nodes):
        start[node + 1] += start[node]
    columns = np.empty((4, 2 * arcs), np.int64)
    graph = _Residual(start, columns[0], columns[1], columns[2], columns[3])
    cursor, excess, flow = start.copy(), supply.copy(), np.empty(arcs, np.int64)
    for arc in range(arcs):
        source, target = tail[arc], head[arc]
        out, back = cursor[source], cursor[target]
        cursor[source], cursor[target], flow[arc] = out + 1, back + 1, back
        sent = capacity[arc] if cost[arc] + potential[source] < potential[target] else 0
        excess[source] -= sent
        excess[target] += sent
        graph.head[out], graph.room[out], graph.cost[out] = target, capacity[arc] - sent, cost[arc]
        graph.head[back], graph.room[back], graph.cost[back] = source, sent, -cost[arc]
        graph.twin[out], graph.twin[back] = back, out
    scratch, heap = np.empty((3, nodes + 1), np.int64), np.empty((2, 2 * arcs + nodes + 1), np.int64)
    while True:
        while _send_at_no_cost(graph, potential, excess, order, scratch):
            pass
        if not excess.any():
            break
        if not _raise_potentials(graph, potential, excess, scratch, heap):
            raise RuntimeError("the network has no feasible flow")
    for arc in range(arcs):
        flow[arc] = graph.room[flow[arc]]
    return flow


@compiled_step
def _send_at_no_cost(graph: _Residual, potential: Ints, excess: Ints, order: Ints, scratch: Ints) -> bool:
    """One sweep along the paths of fewest arcs, all of zero reduced cost, from excess to demand."""
    cursor, path, hops = scratch[0], scratch[1], scratch[2]
    _count_hops_to_demand(graph, potential, excess, hops, path)
    for node in range(len(excess)):
        cursor[node] = graph.start[node]
    sent = False
    for source in order:
        node, depth = source, 0
        while excess[source] > 0 and hops[source] < _FAR:
            if excess[node] < 0:
                for arc in path[:depth]:
                    graph.room[arc] -= 1
                    graph.room[graph.twin[arc]] += 1
                excess[source] -= 1
                excess[node] += 1
                node, depth, sent = source, 0, True
                continue
            arc, end = cursor[node], graph.start[node + 1]
            while arc < end and not (
                graph.room[arc] > 0
                and hops[graph.head[arc]] < hops[node]
                and graph.cost[arc] + potential[node] == potential[graph.head[arc]]
            ):
                arc += 1
            cursor[node] = arc
            if arc < end:
                path[depth] = arc
                node, depth = graph.head[arc], depth + 1
            else:
                hops[node] = _FAR
                if depth:
                    depth -= 1
                    node = graph.head[graph.twin[path[depth]]]
    return sent


@compiled_step
def _count_hops_to_demand(graph: _Residual, potential: Ints, excess: Ints, hops: Ints, queue: Ints) -> None:
    taken = queued = sources = 0
    for node in range(len(excess)):
        hops[node] = _FAR
        sources += excess[node] > 0
        if excess[node] < 0:
            hops[node], queue[queued] = 0, node
            queued += 1
    while taken < queued and sources:
        node = queue[taken]
        taken += 1
        for arc in range(graph.start[node], graph.start[node + 1]):
            other = graph.head[arc]
            tight = graph.cost[arc] + potential[node] == potential[other]
            if tight and hops[other] == _FAR and graph.room[graph.twin[arc]] > 0:
                hops[other], queue[queued] = hops[node] + 1, other
                queued += 1
                sources -= excess[other] > 0


@compiled_step
def _raise_potentials(graph: _Residual, potential: Ints, excess: Ints, scratch: Ints, heap: Ints) -> bool:
    """Dijkstra from all nodes with excess, until it has met as much demand as a sweep is likely to fill."""
    distance, level = scratch[0], scratch[1]
    size = waiting = wanted = 0
    for node in range(len(excess)):
        distance[node] = _FAR
        if excess[node] > 0:
            distance[node], level[waiting] = 0, node
            waiting += 1
            wanted += excess[node]
    reach = met = 0
    # Most arcs cost nothing, so nodes at the present distance wait on a stack and never enter the heap.
    while (waiting or size) and 2 * met < wanted:
        if waiting:
            waiting -= 1
            node = level[waiting]
        else:
            key, node = heap[0, 0], heap[1, 0]
            size -= 1
            _sift_down(heap, size)
            if key > distance[node]:
                continue
            reach = key
        met -= min(excess[node], 0)
        for arc in range(graph.start[node], graph.start[node + 1]):
            target = graph.head[arc]
            further = reach + graph.cost[arc] + potential[node] - potential[target]
            if graph.room[arc] > 0 and further < distance[target]:
                distance[target] = further
                if further == reach:
                    level[waiting] = target
                    waiting += 1
                else:
                    _sift_up(heap, size, further, target)
                    size += 1
    for node in range(len(excess)):
        potential[node] += min(distance[node], reach)
    return met > 0


@compiled_step
def _sift_up(heap: Ints, place: int, key: int, node: int) -> None:
    while place and heap[0, (place - 1) // 2] > key:
        parent = (place - 1) // 2
        heap[0, place], heap[1, place], place = heap[0, parent], heap[1, parent], parent
    heap[0, place], heap[1, place] = key, node


@compiled_step
def _sift_down(heap: Ints, size: int) -> None:
    """Fills the root's place with the entry at `size`."""
    key, node, place = heap[0, size], heap[1, size], 0
    while 2 * place + 1 < size:
        left = 2 * place + 1
        child = left + 1 if left + 1 < size and heap[0, left + 1] < heap[0, left] else left
        if heap[0, child] >= key:
            break
        heap[0, place], heap[1, place], place = heap[0, child], heap[1, child], child
    heap[0, place], heap[1, place] = key, node
