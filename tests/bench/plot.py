"""A dot plot on a logarithmic axis, as SVG."""
import dataclasses
import html
import math

# Okabe and Ito's colours, which stay apart under colour blindness.
COLOURS = ["#000000", "#0072b2", "#56b4e9", "#d55e00", "#e69f00", "#009e73"]
WIDTH, LEFT, RIGHT, TOP, ROW = 760, 100, 40, 44, 38


@dataclasses.dataclass
class Dot:
    value: float
    is_filled: bool


def text(x: float, y: float, anchor: str, words: str) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{html.escape(words)}</text>'


def circle(x: float, y: float, colour: str, is_filled: bool) -> str:
    fill = colour if is_filled else "white"
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="4" fill="{fill}" stroke="{colour}" stroke-width="1.5"/>'


def dot_plot(rows: dict[str, dict[str, Dot]], series: list[str], caption: str) -> str:
    powers = [math.log10(dot.value) for dots in rows.values() for dot in dots.values()]
    low, high = math.floor(min(powers)), math.floor(max(powers)) + 1
    bottom = TOP + ROW * len(rows)

    def x_of(power: float) -> float:
        return LEFT + (power - low) / (high - low) * (WIDTH - LEFT - RIGHT)

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 52}" font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
        text(WIDTH / 2, bottom + 40, "middle", caption),
    ]
    for power in range(low, high + 1):
        parts.append(f'<path d="M{x_of(power):.1f} {TOP}V{bottom}" stroke="#ddd"/>')
        parts.append(text(x_of(power), bottom + 16, "middle", f"{10**power:,}"))
    for index, name in enumerate(series):
        parts += [circle(LEFT + 100 * index, 20, COLOURS[index], True), text(LEFT + 100 * index + 10, 24, "start", name)]
    for row, (label, dots) in enumerate(rows.items()):
        top = TOP + ROW * row
        parts += [f'<path d="M{LEFT} {top}H{WIDTH - RIGHT}" stroke="#ddd"/>', text(LEFT - 10, top + ROW / 2 + 4, "end", label)]
        for name, dot in dots.items():
            index = series.index(name)
            y = top + ROW * (index + 1) / (len(series) + 1)
            parts.append(circle(x_of(math.log10(dot.value)), y, COLOURS[index], dot.is_filled))
    return "\n".join([*parts, "</svg>\n"])
