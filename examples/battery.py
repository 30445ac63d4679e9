"""Dispatch a battery by the hour for a year in Paris, whose days have 23, 24 or 25 hours.

    python examples/battery.py [backend] [folder]

It reads prices.csv from the folder, having made one up if there is none, and writes dispatch.csv and dispatch.png
there. It needs pandas and Matplotlib.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.dates import ConciseDateFormatter
from matplotlib.figure import Figure

import linform as lf

ZONE = "Europe/Paris"
POWER, CAPACITY, RAMP = 10, 40, 15  # MW, MWh, and MW from one hour to the next
EFFICIENCY = 0.88  # of the round trip
WEAR = 4  # euros for each MWh discharged
CYCLES_A_DAY, CYCLES_IN_ANY_WEEK = 1.5, 9  # the warranty
OUTAGE = slice("2025-08-11", "2025-08-17")
BLUE, ORANGE, GREY = "#0072B2", "#E69F00", "#555555"


def make_up_prices(path: Path, first: str = "2025-01-01", last: str = "2025-12-31 23:00") -> None:
    """Morning and evening peaks, a solar dip in summer, and weather that lasts for days."""
    random, hours = np.random.default_rng(2025), pd.date_range(first, last, freq="h", tz=ZONE, name="time")
    hour, winter = hours.hour.to_numpy(), np.cos(2 * np.pi * (hours.day_of_year.to_numpy() - 15) / 365)
    peaks = 25 * np.exp(-(((hour - 8) / 2) ** 2)) + 40 * np.exp(-(((hour - 19) / 2) ** 2))
    solar = 20 * (1 - winter) * np.exp(-(((hour - 13) / 3) ** 2))
    weather = np.convolve(random.normal(0, 1, len(hours)), np.hanning(96), mode="same")
    price = 70 + 15 * winter + peaks - solar + weather + random.normal(0, 3, len(hours))
    pd.DataFrame({"price": price.round(2)}, hours).to_csv(path)


def read_prices(path: Path) -> pd.Series:
    """The file has two offsets, +01:00 and +02:00, which pandas reads only by way of UTC."""
    table = pd.read_csv(path)
    table["time"] = pd.to_datetime(table["time"], utc=True).dt.tz_convert(ZONE)
    return table.set_index("time")["price"]


def main(backend: str = "highs", folder: str | Path = "battery") -> float:
    folder = Path(folder)
    folder.mkdir(exist_ok=True)
    if not (folder / "prices.csv").exists():
        make_up_prices(folder / "prices.csv")
    price = read_prices(folder / "prices.csv")

    m = lf.Model("battery")
    charge = m.variables("charge", index=price.index, lb=0, ub=POWER)
    discharge = m.variables("discharge", index=price.index, lb=0, ub=POWER)
    stored = m.variables("stored", index=price.index, lb=0, ub=CAPACITY)
    charge.sel(time=OUTAGE).ub = discharge.sel(time=OUTAGE).ub = 0
    sold = discharge - charge
    # Rolling round makes the year end with as much in store as it began with.
    balance = m.add(stored == stored.roll(time=1) + EFFICIENCY * charge - discharge, name="balance")
    m.add(lf.between(-RAMP, sold.diff("time"), RAMP), name="ramp")
    daily = m.add(discharge.resample(time="D").sum() <= CYCLES_A_DAY * CAPACITY, name="daily")
    m.add(discharge.rolling(time=168).sum() <= CYCLES_IN_ANY_WEEK * CAPACITY, name="weekly")
    profit = price * sold - WEAR * discharge
    m.maximize(profit.sum())
    s = m.solve(backend)

    columns = {"charge": charge, "discharge": discharge, "stored": stored, "profit": profit}
    table = pd.DataFrame({"price": price} | {name: s.table(each)["value"] for name, each in columns.items()})
    table["stored_value"] = s.table(balance)["dual"]
    table.round(3).to_csv(folder / "dispatch.csv")
    monthly = s[profit].resample(time="MS").sum().to_pandas()
    hours = price.resample("D").size()
    odd_days = hours[hours != 24]
    draw(table, monthly, odd_days).savefig(folder / "dispatch.png", dpi=110)

    print("The daily limit, in MWh and euros a MWh, on the days when the clocks change:")
    print(s.table(daily).assign(hours=hours).loc[odd_days.index, ["hours", "activity", "ub", "dual"]].round(2))
    print(f"Profit {s.objective:,.0f} euros from {s[discharge].sum() / CAPACITY:.0f} cycles; see {folder}/dispatch.*")
    return s.objective


def draw(table: pd.DataFrame, monthly: pd.Series, odd_days: pd.Series) -> Figure:
    figure = Figure(figsize=(11, 7), layout="constrained")
    days = [str(day.date()) for day in odd_days.index]
    axes = figure.subplot_mosaic(
        [
            ["year"] * max(len(days), 1),
            *([[f"{row} {day}" for day in days] for row in ("price", "power")] if days else []),
        ]
    )
    axes["year"].bar(monthly.index.strftime("%b %Y"), monthly / 1000, color=BLUE)
    axes["year"].set(title="Profit by month", ylabel="thousand euros")
    for day, (midnight, hours) in zip(days, odd_days.items(), strict=True):
        part = table[midnight - pd.Timedelta(hours=24) : midnight + pd.Timedelta(hours=48)]
        above, below = axes[f"price {day}"], axes[f"power {day}"]
        above.step(part.index, part["price"], where="post", color=GREY, label="price")
        above.step(part.index, part["stored_value"], where="post", color=ORANGE, label="value of a stored MWh")
        above.set(title=f"{day} has {hours:.0f} hours", ylabel="euros a MWh")
        below.fill_between(part.index, part["discharge"] - part["charge"], step="post", color=BLUE, label="sold, MW")
        below.plot(part.index + pd.Timedelta(hours=1), part["stored"], color=ORANGE, label="stored, MWh")
        for panel in (above, below):
            panel.axvspan(midnight, midnight + pd.Timedelta(hours=hours), color=GREY, alpha=0.1, linewidth=0)
            panel.xaxis.set_major_formatter(
                ConciseDateFormatter(panel.xaxis.get_major_locator(), ZONE, show_offset=False)
            )
            panel.margins(x=0, y=0.25)
            panel.legend(loc="upper left", ncols=2, frameon=False)
    return figure


if __name__ == "__main__":
    main(*sys.argv[1:])
