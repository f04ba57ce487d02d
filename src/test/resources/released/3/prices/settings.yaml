pool: {group: g, window: 5, minHistory: 2, revisable: 2, schemes: all, publish: auto, resolution: 2, levels: [0.5], risk: 0.9,
  bar: 1m, forecasters: all, horizons: [1, 2], screen: true, calendar: src/test/resources/released/3/prices/calendar.csv}
series: [{match: parts, group: stock, bounds: {lower: 0}}]
baskets: [{name: cross, weights: {a: 1, b: -1}}]
