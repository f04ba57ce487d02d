// Pictures of one round, or of all rounds at once, as SVG and tables.

function linearScale(low, high, from, to) {
  const margin = (high - low || Math.abs(high) || 1) * 0.05;
  const [min, max] = [low - margin, high + margin];
  const scale = (value) => from + ((value - min) / (max - min)) * (to - from);
  const rough = (max - min) / Math.max(5, Math.abs(to - from) / 90);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * [1, 2, 5, 10].find((multiple) => multiple * unit >= 0.7 * rough);
  const first = Math.ceil(min / step);
  scale.ticks = Array.from({ length: Math.floor(max / step) - first + 1 }, (_, index) => (first + index) * step);
  return scale;
}

function canvas(parent, height, description, ...marks) {
  parent.append(
    el(
      "div",
      { class: "scroll" },
      svg("svg", { width: parent.clientWidth - 2, height, role: "img", "aria-label": description }, marks),
    ),
  );
}

function bottomAxis(x, bottom, middle, label) {
  return [
    x.ticks.map((tick) => [
      svg("line", { x1: x(tick), x2: x(tick), y1: 0, y2: bottom, stroke: theme("line") }),
      svg("text", { x: x(tick), y: bottom + 14, "text-anchor": "middle" }, figure(tick, 8)),
    ]),
    svg("text", { x: middle, y: bottom + 32, "text-anchor": "middle" }, label),
  ];
}

function sideLabel(middle, label) {
  return svg("text", { transform: `translate(12 ${middle}) rotate(-90)`, "text-anchor": "middle" }, label);
}

// A row for each forecast. Its five quantiles make a whisker, a box and a notch.
function drawIntervals(parent, rows, xLabel) {
  const pitch = rows.length > 12 ? 18 : Math.min(40, 230 / rows.length);
  const letters = Math.min(parent.clientWidth / 22, Math.max(...rows.map((row) => row.label.length)));
  const [left, right, bottom] = [7 * letters + 14, parent.clientWidth - 24, pitch * rows.length];
  const x = linearScale(
    Math.min(...rows.map((row) => row.quantiles[0])),
    Math.max(...rows.map((row) => row.quantiles[4])),
    left,
    right,
  );
  const marks = rows.map(({ label, colour, quantiles }, index) => {
    const [y, [low, lower, median, upper, high]] = [pitch * (index + 0.5), quantiles.map(x)];
    return svg(
      "g",
      {},
      svg("title", {}, `${label}: ${quantiles.map((value) => figure(value)).join(", ")}`),
      svg("text", { x: left - 10, y: y + 4, "text-anchor": "end" }, shortened(label, Math.ceil(letters))),
      svg("line", { x1: low, x2: high, y1: y, y2: y, stroke: colour, "stroke-width": 2 }),
      svg("rect", { x: lower - 1, width: upper - lower + 2, y: y - 6, height: 12, rx: 2, fill: colour }),
      svg("line", {
        x1: median,
        x2: median,
        y1: y - 6,
        y2: y + 6,
        stroke: upper - lower > 6 ? theme("card") : colour,
        "stroke-width": 2,
      }),
    );
  });
  canvas(
    parent,
    bottom + 38,
    "Quantiles of the pool and its members",
    bottomAxis(x, bottom, (left + right) / 2, xLabel),
    marks,
  );
}

// The members' means in the first two dimensions, and the pool's with two standard deviations each way.
function drawMeans(parent, members, mean, sd) {
  const [left, right, bottom] = [64, parent.clientWidth - 24, 220];
  const span = (axis) => [
    ...members.map((member) => member.mean[axis] ?? 0),
    ...[-2, 2].map((reach) => (mean[axis] ?? 0) + reach * (sd[axis] ?? 0)),
  ];
  const x = linearScale(Math.min(...span(0)), Math.max(...span(0)), left, right);
  const y = linearScale(Math.min(...span(1)), Math.max(...span(1)), bottom, 6);
  const [cx, cy, ink] = [mean[0], mean[1] ?? 0, theme("ink")];
  canvas(
    parent,
    bottom + 38,
    "Means of the pool and its members",
    bottomAxis(x, bottom, (left + right) / 2, "Dimension 1"),
    sideLabel(bottom / 2, "Dimension 2"),
    y.ticks.map((tick) => [
      svg("line", { x1: left, x2: right, y1: y(tick), y2: y(tick), stroke: theme("line") }),
      svg("text", { x: left - 6, y: y(tick) + 4, "text-anchor": "end" }, figure(tick, 8)),
    ]),
    svg("line", { x1: x(cx - 2 * sd[0]), x2: x(cx + 2 * sd[0]), y1: y(cy), y2: y(cy), stroke: ink, "stroke-width": 2 }),
    svg("line", {
      x1: x(cx),
      x2: x(cx),
      y1: y(cy - 2 * (sd[1] ?? 0)),
      y2: y(cy + 2 * (sd[1] ?? 0)),
      stroke: ink,
      "stroke-width": 2,
    }),
    members.map((member) =>
      svg(
        "circle",
        { cx: x(member.mean[0]), cy: y(member.mean[1] ?? 0), r: 6, fill: member.colour },
        svg("title", {}, member.label),
      ),
    ),
  );
  parent.append(legend([{ label: "pool", colour: ink }, ...members]));
}

function drawHistogram(parent, counts, xLabel) {
  const total = counts.reduce((sum, count) => sum + count, 0);
  const [left, right, bottom] = [56, parent.clientWidth - 12, 220];
  const [expected, pitch] = [total / counts.length, (right - left) / counts.length];
  const noise = 2 * Math.sqrt(expected * (1 - 1 / counts.length));
  const most = Math.max(...counts, expected + noise);
  const y = (count) => bottom - (count / most) * (bottom - 10);
  const ticks = linearScale(0, most, 0, 400).ticks.filter((tick) => Number.isInteger(tick) && tick <= most);
  canvas(
    parent,
    bottom + 38,
    "Histogram of where outcomes fell",
    svg("rect", {
      x: left,
      width: right - left,
      y: y(expected + noise),
      height: y(Math.max(0, expected - noise)) - y(expected + noise),
      fill: faded(theme("soft"), 0.18),
    }),
    counts.map((count, bin) =>
      svg(
        "rect",
        {
          x: left + bin * pitch + 2,
          width: pitch - 4,
          y: y(count),
          height: bottom - y(count),
          fill: faded(theme("accent"), 0.8),
        },
        svg("title", {}, `${count} rounds`),
      ),
    ),
    svg("line", {
      x1: left,
      x2: right,
      y1: y(expected),
      y2: y(expected),
      stroke: theme("ink"),
      "stroke-dasharray": "5 4",
    }),
    ticks.map((tick) => svg("text", { x: left - 6, y: y(tick) + 4, "text-anchor": "end" }, String(tick))),
    [0, 0.5, 1].map((level) =>
      svg("text", { x: left + level * (right - left), y: bottom + 14, "text-anchor": "middle" }, String(level)),
    ),
    svg("text", { x: (left + right) / 2, y: bottom + 32, "text-anchor": "middle" }, xLabel),
    sideLabel(bottom / 2, "Rounds"),
  );
}

// A table whose cells are shaded by size. With many columns there is room for the shade alone.
function drawHeat(parent, rows, headings, format) {
  const largest = Math.max(...rows.flatMap((row) => row.values)) || 1;
  const roomy = (parent.clientWidth - 130) / headings.length > 46;
  const cell = (row, value) =>
    el(
      "td",
      {
        title: `${row.label}: ${figure(value)}`,
        style: `background:${faded(theme("warm"), (0.65 * value) / largest)}`,
      },
      roomy ? format(value) : "",
    );
  parent.append(
    el(
      "div",
      { class: "scroll" },
      el(
        "table",
        { class: headings.length > 12 ? "matrix dense" : "matrix" },
        el(
          "tr",
          {},
          el("th"),
          headings.map((heading) =>
            el("th", { title: heading.label }, heading.colour ? swatch(heading.colour) : shortened(heading.label, 16)),
          ),
        ),
        rows.map((row) =>
          el(
            "tr",
            {},
            el("th", { title: row.label }, swatch(row.colour), row.label),
            row.values.map((value) => cell(row, value)),
          ),
        ),
      ),
    ),
  );
}
