"""A scene as a TikZ picture. It needs `\\usepackage{tikz}` and no library."""

from functools import lru_cache

from generator.figures.scene import DASHES, XY, Circle, Label, Scene, Stroke, runs


@lru_cache(maxsize=512)
def scene_tikz(scene: Scene) -> str:
    lines = [
        r"\begin{tikzpicture}[x=1mm,y=1mm,line join=round,inner sep=0]",
        rf"\useasboundingbox (0,0) rectangle {_point((scene.width, scene.height))};",
        *map(_command, runs(scene.shapes)),
        r"\end{tikzpicture}",
    ]
    return "\n".join(lines)


def _command(run: list[Stroke] | Circle | Label) -> str:
    if isinstance(run, Label):
        font = rf"\fontsize{{{run.size:g}}}{{{run.size:g}}}\selectfont"
        return rf"\node at {_point(run.center)} {{{font}${run.tex}$}};"
    if isinstance(run, Circle):
        return (
            rf"\path[{_pen(run.width, run.fill)}] {_point(run.center)} circle ({run.radius:.2f});"
        )
    paths = ("--".join(map(_point, s.points)) + "--cycle" * s.closed for s in run)
    return rf"\path[{_pen(run[0].width, run[0].fill, run[0].dash)}] " + "\n".join(paths) + ";"


def _pen(width: float, fill: float | None, dash: str = "solid") -> str:
    options = [f"draw,line width={width:g}mm"] if width else []
    if fill is not None:
        options.append(f"fill=black!{round(100 * (1 - fill))}")
    if dash in DASHES:
        steps = (f"{'off' if i % 2 else 'on'} {step:g}mm" for i, step in enumerate(DASHES[dash]))
        options.append("dash pattern=" + " ".join(steps))
    return ",".join(options)


def _point(point: XY) -> str:
    return f"({point[0]:.2f},{point[1]:.2f})"
