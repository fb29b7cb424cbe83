"""The structure's edges, its conductors and the names of its materials, drawn over a map or alone."""
from pathlib import PurePath

import numpy as np

from .archive import members
from .panel import Array, Axes, Group

CONDUCTOR = "0.72"
TINTS = ("#cfe3f3", "#f6dfb8", "#d3ebcd", "#ecd0e2", "#f3f0bd", "#d9d4f0")
CONDITIONS = ("tab:red", "tab:green", "tab:purple", "tab:brown")  # of sheets, and of walls that are no conductors
PIXELS = 240, 900  # of the map from which the regions are shaded and their labels placed


def draw_outline(axes: Axes, file: Group, window: Array, tinted: bool = False) -> None:
    if "edges" not in file:
        return draw_surface(axes, file, window[2])
    x1, x2, edge = (file["edges"][name][()] for name in ("x1", "x2", "edge"))
    breaks = np.flatnonzero(np.diff(edge)) + 1
    columns, rows = np.linspace(window[0], window[1], PIXELS[1]), np.linspace(window[2], window[3], PIXELS[0])
    regions = region_map(file["edges"], columns, rows)
    for region in np.unique(regions[:, 1:-1]):  # the outermost columns may lie beyond the edges' ends
        if region < 0 or (tinted and region > 0):
            colour = CONDUCTOR if region < 0 else TINTS[(region - 1) % len(TINTS)]
            axes.contourf(columns, rows, regions == region, levels=[0.5, 1.5], colors=[colour])
        row, column = clearest(regions == region)
        axes.text(columns[column], rows[row], region_label(file, region), fontsize="x-small", ha="center", va="center",
                  bbox={"boxstyle": "round,pad=0.15", "facecolor": "white", "alpha": 0.75, "linewidth": 0})
    axes.plot(np.insert(x1, breaks, np.nan), np.insert(x2, breaks, np.nan), color="black", linewidth=0.9, label="edges")
    draw_conditions(axes, file, breaks)


def draw_conditions(axes: Axes, file: Group, breaks: Array) -> None:
    """Marks the sheets, and the walls that are not conductors."""
    edges, parts = file["edges"], members(file["parts"])
    owners = edges["part"][()] if "part" in edges else np.array([-1])
    marked = [owner for owner in np.unique(owners) if owner >= 0
              and (parts[owner].attrs["name"].endswith("sheet") or parts[owner].attrs["material"] != "conductor")]
    for i, owner in enumerate(marked):
        x1, x2 = (np.insert(np.where(owners == owner, edges[axis][()], np.nan), breaks, np.nan)
                  for axis in ("x1", "x2"))
        axes.plot(x1, x2, color=CONDITIONS[i % len(CONDITIONS)], linewidth=2.2, solid_capstyle="butt",
                  label="{name}: {material}".format(**parts[owner].attrs))


def wall_label(file: Group) -> str:
    """Without a list of parts, the substrate is the one wall."""
    walls = ({part.attrs["material"] for part in members(file["parts"])
              if "n" not in part.attrs and not part.attrs["name"].endswith("sheet")} if "parts" in file else
             {file["parameters"].attrs.get("substrate", "conductor")})
    return str(walls.pop()) if len(walls) == 1 else "walls"


def draw_surface(axes: Axes, solve: Group, bottom: float) -> None:
    """The shading is a polygon, which follows overhangs and has no pixel steps."""
    x1, x2 = solve["surface/x1"][()], solve["surface/x2"][()]
    floor = min(x2.min(), bottom)
    axes.fill(np.r_[x1, x1[-1], x1[0]], np.r_[x2, floor, floor], color=CONDUCTOR, linewidth=0, label=wall_label(solve))
    axes.plot(x1, x2, color="black", linewidth=1.1, label="surface")


def region_map(edges: Group, columns: Array, rows: Array) -> Array:
    """Coming down from the cover, each edge swaps one of its two regions for the other."""
    x1, x2, edge, left, right = (edges[name][()] for name in ("x1", "x2", "edge", "left", "right"))
    swaps = np.zeros((len(rows) + 1, len(columns)), int)
    for i in np.flatnonzero(np.diff(edge) == 0):
        crossed = np.flatnonzero((x1[i] <= columns) != (x1[i + 1] <= columns))
        heights = x2[i] + (x2[i + 1] - x2[i]) * (columns[crossed] - x1[i]) / (x1[i + 1] - x1[i])
        swaps[np.searchsorted(rows, heights), crossed] ^= left[i] ^ right[i]
    return np.asarray(np.bitwise_xor.accumulate(swaps[::-1])[::-1][1:])


def clearest(inside: Array) -> tuple[int, int]:
    """A pixel deep inside, toward the left and away from the picture's sides."""
    margin = inside.shape[1] // 12
    inner = inside.copy()
    inner[:, :margin] = inner[:, -margin:] = False
    core = np.pad(inner if inner.any() else inside, 1)
    for _ in range(inside.shape[0] // 6):
        eroded = core[1:-1, 1:-1] & core[2:, 1:-1] & core[:-2, 1:-1] & core[1:-1, 2:] & core[1:-1, :-2]
        if not eroded.any():
            break
        core = np.pad(eroded, 1)
    column, row = np.argwhere(core.T)[0] - 1
    return int(row), int(column)


def region_label(file: Group, region: int) -> str:
    if region < 0:
        return wall_label(file)
    part = members(file["parts"])[region].attrs
    index = f"$n$ = {part['n']:.4g}" + (f" + {part['k']:.4g}i" if part["k"] else "")
    text = str(part.get("material", "0"))
    if text.lower().startswith("fluid:") or ":mu:" in text.lower():
        return f"{part['name']}, {text}"
    named = "citation" in part or not (text[0].isdigit() or text.lower().startswith(("eps:", "drude:", "lorentz:")))
    return (PurePath(text).stem.replace("$", r"\$") if named else str(part["name"])) + f", {index}"
