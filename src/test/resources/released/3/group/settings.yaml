pool: {group: g, window: 5, minHistory: 2, revisable: 2, schemes: all, publish: auto, resolution: 2, levels: [0.5], bar: 5s, forecasters: all}
