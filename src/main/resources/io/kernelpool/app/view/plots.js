// Charts over rounds, drawn by uPlot. Targets are any text, so the x axis counts rounds and shows their labels.

const livePlots = [];

function clearPlots() {
  for (const plot of livePlots.splice(0)) plot.destroy();
}

// Each line has a label, a colour and values, and may add uPlot series options under `style`.
// Rounds are one step apart, unless `places` says where each lies.
function plotRounds(
  parent,
  { targets, lines, yLabel, bands = [], range, key = lines, height = 250, places, digits = 3, marks = new Map() },
) {
  const readout = el("div", { class: "readout" });
  const axis = {
    stroke: theme("soft"),
    grid: { stroke: theme("line"), width: 1 },
    ticks: { show: false },
    labelFont: "12px system-ui, sans-serif",
    labelSize: 18,
  };
  const xs = places ?? [...targets.keys()];
  const labels = targets.map((target) => targetText(target).replace(/^after:/, ""));
  const widest = Math.min(20, Math.max(...labels.map((label) => label.length)));
  const fits = (plot, tick) => plot.valToPos(tick, "x", true) / devicePixelRatio + 3.5 * widest <= parent.clientWidth;
  const options = {
    width: parent.clientWidth,
    height,
    legend: { show: false },
    cursor: { y: false, drag: { x: false }, points: { show: false } },
    padding: [8, Math.min(3.5 * widest, parent.clientWidth / 20), 0, 0],
    scales: { x: { time: false, range: () => [Math.min(0, xs[0]) - 0.5, xs.at(-1) + 0.5] }, y: range ? { range } : {} },
    axes: [
      {
        ...axis,
        label: "Target",
        size: 28,
        space: 30 + 7 * widest,
        incrs: [1, 2, 5, 10, 15, 20, 30, 50, 100, 200, 500],
        values: (plot, ticks) =>
          ticks.map((tick) => (fits(plot, tick) ? shortened(labels[xs.indexOf(tick)] ?? "", widest) : "")),
      },
      {
        ...axis,
        label: yLabel,
        values: (_, ticks) => ticks.map((tick) => figure(tick, 8)),
        size: (_, ticks) => 16 + 7 * Math.max(3, ...(ticks ?? []).map((label) => label.length)),
      },
    ],
    series: [
      {},
      ...lines.map((line) => ({
        stroke: line.colour,
        width: 1.5,
        points: { show: targets.length < 3 },
        ...line.style,
      })),
    ],
    bands,
    hooks: {
      draw: [(plot) => drawMarks(plot, targets, xs, marks)],
      setCursor: [
        ({ cursor }) => {
          readout.textContent = cursor.idx === null ? "" : describeRound(targets, lines, cursor.idx, digits);
        },
      ],
    },
  };
  livePlots.push(new uPlot(options, [xs, ...lines.map((line) => line.values)], parent));
  parent.append(legend(key), readout);
}

// A named line across the plot at each target that has a mark. A name gives way to the one before.
function drawMarks(plot, targets, xs, marks) {
  const { ctx, bbox } = plot;
  let taken = 0;
  ctx.save();
  ctx.fillStyle = theme("soft");
  ctx.font = `${11 * devicePixelRatio}px system-ui, sans-serif`;
  ctx.textAlign = "left";
  ctx.textBaseline = "top";
  for (const [index, target] of targets.entries()) {
    if (!marks.has(target)) continue;
    const x = plot.valToPos(xs[index], "x", true);
    const name = shortened(marks.get(target), 24);
    const width = ctx.measureText(name).width + 4 * devicePixelRatio;
    const left = x + width > bbox.left + bbox.width ? x - width : x + 4 * devicePixelRatio;
    ctx.fillRect(x, bbox.top, devicePixelRatio, bbox.height);
    if (left < taken) continue;
    ctx.fillText(name, left, bbox.top + 3 * devicePixelRatio);
    taken = left + width;
  }
  ctx.restore();
}

function describeRound(targets, lines, index, digits) {
  const values = lines
    .filter((line) => line.values[index] !== null)
    .map((line) => `${line.label} ${figure((line.own ?? line.values)[index], digits)}`);
  return `${targets[index]}: ${values.join(", ")}`;
}

// Layers piled on one another, the first at the bottom. Lower layers are drawn last, on top.
function plotStack(parent, { targets, layers, yLabel, range, overlay = [] }) {
  let below = targets.map(() => 0);
  const piled = layers.map((layer) => {
    below = below.map((sum, index) => sum + layer.values[index]);
    return { ...layer, own: layer.values, values: below, style: { fill: layer.colour, width: 0 } };
  });
  const top = Math.max(...below) || 1;
  plotRounds(parent, {
    targets,
    lines: [...piled.reverse(), ...overlay],
    yLabel,
    range: range ?? [0, 1.05 * top],
    key: [...layers, ...overlay],
  });
}

function dots(label, values) {
  const colour = theme("ink");
  return {
    label,
    colour,
    values,
    style: { paths: () => null, points: { show: true, size: values.length > 300 ? 3 : 4.5, width: 0, fill: colour } },
  };
}

// Nested ranges, widest first, with lines and dots over them.
function plotFan(parent, { ranges, over, ...axes }) {
  const accent = theme("accent");
  const edges = ranges.flatMap((range) => [
    { label: `${range.label} to`, colour: accent, values: range.upper, style: { width: 0 } },
    { label: "from", colour: accent, values: range.lower, style: { width: 0 } },
  ]);
  plotRounds(parent, {
    ...axes,
    height: 290,
    lines: [...edges, ...over],
    bands: ranges.map((_, index) => ({ series: [2 * index + 1, 2 * index + 2], fill: faded(accent, 0.22) })),
    key: [
      ...ranges.map((range, index) => ({ label: range.label, colour: faded(accent, 0.22 * (index + 1)) })),
      ...over.filter((line) => !line.unlisted),
    ],
  });
}
