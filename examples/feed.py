"""A feed mill's week: the cheapest recipes for three pig feeds, with limits on nutrients and on ingredient families.

python examples/feed.py [backend] [folder]

It needs pandas and matplotlib, and saves feed.csv and feed.png in the folder. The data is invented. Prices are in euros
a tonne, energy in MJ a kilogram, the other nutrients in grams a kilogram, and limits on ingredients in shares.
"""

import sys
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

import linform as lf

DATA = Path(__file__).parent / "data"
# Tonnes to make, and tonnes in the silos of what cannot be bought in time.
ORDERS = {"piglet": 60, "grower": 320, "sow": 120}
STOCK = {"barley": 80, "field beans": 20}


def main(backend: str = "highs", folder: str = ".") -> float:
    ingredients = pd.read_csv(DATA / "feed_ingredients.csv", index_col="ingredient")
    nutrients = pd.read_csv(DATA / "feed_nutrients.csv", index_col=["feed", "nutrient"])
    families = pd.read_csv(DATA / "feed_families.csv", index_col=["feed", "family"])
    content = ingredients.loc[:, "energy":].rename_axis(columns="nutrient")

    m = lf.Model("feed")
    pairs = lf.product(feed=ORDERS, ingredient=ingredients.index)
    share = m.variables("share", index=pairs, lb=0, ub=ingredients.max_share)
    by_family = share.groupby(ingredient=ingredients.family).sum().rename(ingredient="family")
    tonnes = (ORDERS * share).sum(by="ingredient")

    m.add(share.sum(by="feed") == 1, name="whole")
    m.add(lf.between(nutrients.least, share @ content, nutrients.most), name="nutrient")
    family = m.add(lf.between(families.least, by_family, families.most), name="family")
    stock = m.add(tonnes[list(STOCK)] <= STOCK, name="stock")
    m.minimize(ingredients.price @ tonnes)

    s = m.solve(backend)
    if s.status == "infeasible":
        sys.exit(str(s.conflict()))

    recipes = (100 * s.table(share).value).unstack("feed")[list(ORDERS)]
    plan = ingredients[["family", "price"]].join(recipes).assign(tonnes=s[tonnes])
    plan.round(2).to_csv(Path(folder, "feed.csv"))
    print(f"Recipes in per cent. The week's ingredients cost €{s.objective:,.0f}.\n")
    print(plan[plan.tonnes > 0].round(1).to_string(index_names=False), end="\n\n")

    limits = s.table(family)
    # A share of nothing is held by its own bound, and by no limit that could give way.
    limits["binds"] = (limits.dual != 0) & (limits.activity > 0)
    for (feed, name), limit in limits[limits.binds].iterrows():
        side = "at most" if limit.dual < 0 else "at least"
        print(f"{feed}: {side} {limit.activity:.0%} {name}. A point of leeway saves €{abs(limit.dual) / 100:,.0f}.")
    for name, price in s.dual(stock).items():
        print(f"Another tonne of {name} saves €{abs(price):.2f}.")

    draw(limits).savefig(Path(folder, "feed.png"), dpi=130)
    return s.objective


def draw(limits: pd.DataFrame) -> Figure:
    """Each family's share of each feed, against the range that it is allowed."""
    figure = Figure(figsize=(10, 3.6), layout="constrained")
    figure.suptitle("Share of each ingredient family in the cheapest recipes")
    for axes, feed in zip(figure.subplots(1, len(ORDERS), sharex=True, sharey=True), ORDERS, strict=True):
        rows = limits.loc[feed][::-1]
        axes.barh(rows.index, rows.ub - rows.lb, left=rows.lb, height=0.6, color="#DDDDDD", label="allowed")
        for binds, colour, label in ((False, "#0072B2", "chosen"), (True, "#D55E00", "held by its limit")):
            chosen = rows[rows.binds == binds]
            axes.plot(chosen.activity, chosen.index, "o", color=colour, label=label, clip_on=False)
        for name, row in rows.iterrows():
            axes.text(row.ub + 0.025, name, f"{row.activity:.1%}", va="center", size=9)
        axes.set(title=f"{feed}, {ORDERS[feed]} t", xlim=(0, 0.95))
        axes.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    return figure


if __name__ == "__main__":
    main(*sys.argv[1:])
