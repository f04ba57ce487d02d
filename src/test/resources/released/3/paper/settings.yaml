pool: {window: 12, minHistory: 2, revisable: 4, dress: 2, schemes: [equal, static, dynamic, deepest, quantile], resolution: 4, levels: [0.1, 0.5], falseAlarms: 100}
