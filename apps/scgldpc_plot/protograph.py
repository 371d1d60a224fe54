"""An ensemble's protograph, with its edge labels."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np
from matplotlib.axes import Axes

from .series import plain
from .style import COLOURS

# A longer stretch of chain would leave no room for the labels.
MOST_COLUMNS_DRAWN = 64
ROW_HEIGHT = 3.2


@dataclass
class Constraint:
    code: str
    has_labels: bool
    edges: list[tuple[int, ...]] = field(default_factory=list)  # column, component, label


@dataclass
class Protograph:
    columns: int = 0
    punctured: list[int] = field(default_factory=list)
    rows: list[Constraint] = field(default_factory=list)

    @property
    def width(self) -> int:
        return max(edge[1] for row in self.rows for edge in row.edges)


def parse_protograph(description: str) -> Protograph:
    """Reads the lines that apps/plot.cpp writes."""
    graph = Protograph()
    for line in description.splitlines():
        kind, rest = line.split(" ", 1)
        if kind == "columns":
            graph.columns = int(rest)
        elif kind == "punctured":
            graph.punctured.append(int(rest))
        elif kind == "row":
            graph.rows.append(Constraint(rest[2:], rest[0] == "1"))
        else:
            graph.rows[-1].edges.append(tuple(map(int, rest.split())))
    return graph


def draw_constraint(axes: Axes, row: Constraint, centre: tuple[float, float], stride: float,
                    position: int, positions: int, is_highlighted: bool) -> None:
    """With `stride` 0, every component ends at the one position that is drawn."""
    edges = [(column + stride * (position - component), component, label)
             for column, component, label in row.edges
             if stride == 0 or 0 <= position - component < positions]
    parallel = Counter(edge[0] for edge in edges)
    seen: Counter[float] = Counter()
    along = np.linspace(0, 1, 41)
    for end, component, label in edges:
        bow = (seen[end] - (parallel[end] - 1) / 2) * 0.42
        seen[end] += 1
        # Edges leave a variable upright, so that their labels stay apart.
        x = end + (centre[0] - end) * along ** 2.5 + bow * np.sin(np.pi * along ** 0.55)
        y = centre[1] * along
        colour = COLOURS[component % len(COLOURS)] if is_highlighted else "#C8C8C8"
        axes.plot(x, y, color=colour, linewidth=0.9 if is_highlighted else 0.6,
                  zorder=2 if is_highlighted else 1)
        if is_highlighted and row.has_labels:
            axes.text(x[9], y[9], str(label), color=colour, fontsize=7, ha="center", va="center",
                      bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.5}, zorder=3)
    if edges:
        axes.plot(*centre, "s" if not row.has_labels else "o", markersize=11, zorder=4,
                  markerfacecolor="white", color="black" if is_highlighted else "#999999")
    if is_highlighted:
        axes.annotate(plain(row.code), centre, xytext=(0, 11 * np.sign(centre[1])), fontsize=7,
                      textcoords="offset points", ha="center", va="center")


def draw_protograph(name: str, graph: Protograph, axes: Axes) -> None:
    """A short terminated chain, with the edges of one whole position labelled."""
    positions = max(3, graph.width + 1)
    is_unrolled = graph.width > 0 and positions * graph.columns <= MOST_COLUMNS_DRAWN
    if not is_unrolled:
        positions = 1
    stride = graph.columns + 1 if is_unrolled else 0
    for position in range(positions):
        for column in range(graph.columns):
            axes.plot(position * stride + column, 0, "o", markersize=7, color="black", zorder=4,
                      markerfacecolor="#BBBBBB" if column in graph.punctured else "black")
    for position in range(positions + graph.width if is_unrolled else 1):
        for index, row in enumerate(graph.rows):
            # Rows alternate above and below the variables, spread over the position's width.
            on_this_side = (len(graph.rows) + 1 - index % 2) // 2
            x = (index // 2 + 0.5) / on_this_side * graph.columns - 0.5
            x += stride * (position - graph.width / 2)
            draw_constraint(axes, row, (x, ROW_HEIGHT * (-1) ** index), stride, position, positions,
                            not is_unrolled or position == graph.width)
    for component in range(graph.width + 1 if graph.width else 0):
        axes.plot([], [], color=COLOURS[component % len(COLOURS)], label=f"$B_{{{component}}}$")
    if graph.punctured:
        axes.plot([], [], "o", color="black", markerfacecolor="#BBBBBB", markersize=7,
                  label="punctured")
    if graph.width or graph.punctured:
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=9, frameon=False)
    axes.margins(0.03, 0.14)
    axes.figure.set_size_inches(float(np.clip(0.34 * axes.dataLim.width, 4, 24)), 3.2)
    axes.set_axis_off()
    axes.set_title(plain(name) + (f", terminated at L = {positions}" if is_unrolled else ""))
