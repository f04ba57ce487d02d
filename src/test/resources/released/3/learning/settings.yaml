pool: {window: 5, minHistory: 2, revisable: 4, schemes: [equal, online, rescaled, adjusted, auto], publish: auto, resolution: 2, levels: [0.5]}
