"""Draws the pictures of the manual: python docs/images/make.py"""

import runpy
from pathlib import Path

from PIL import Image

import linform as lf
import linform.plot

HERE = Path(__file__).resolve().parent


def save(figure, name):
    path = HERE / f"{name}.png"
    figure.savefig(path, dpi=110)
    # A palette makes the file half the size.
    Image.open(path).convert("RGB").quantize(256, Image.Quantize.MEDIANCUT).save(path, optimize=True)


m = lf.Model("workshop")
tables, chairs = m.variable("tables", lb=0), m.variable("chairs", lb=0)
m.add(tables <= 5, name="orders")
m.add(2 * tables + chairs <= 12, name="wood")
m.add(tables + chairs <= 8, name="hours")
m.add(tables + 3 * chairs <= 20, name="paint")
m.maximize(4 * tables + 3 * chairs)
save(linform.plot.feasible_region(m.solve("textbook")).figure, "region")
for method in ("ellipsoid", "interior-point"):
    save(linform.plot.feasible_region(m.solve("textbook", method=method)).figure, method)

transport = runpy.run_path(str(HERE.parents[1] / "examples" / "transport_report.py"))["transport"]()
save(linform.plot.flow_network(transport.solve()["ship"]).figure, "flows")
save(linform.plot.klee_minty(range(2, 16), time_limit=None), "klee-minty")
