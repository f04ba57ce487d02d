pool: {group: g, window: 5, minHistory: 2, revisable: 4, schemes: [equal, dynamic, online], resolution: 2, levels: [0.5], bar: 20s, horizons: [1, 2], risk: 0.9}
