// Building blocks. Names come from users, so text only ever goes in as text nodes.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.flat(Infinity).filter((child) => child !== null && child !== undefined));
  return node;
}

function el(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function theme(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

function faded(colour, opacity) {
  return (
    colour +
    Math.round(255 * opacity)
      .toString(16)
      .padStart(2, "0")
  );
}

function figure(value, digits = 4) {
  if (value === null || value === undefined || Number.isNaN(value)) return "–";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e9)) return value.toExponential(Math.min(digits, 3) - 1);
  return String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

function percent(share) {
  return Number.isFinite(share) ? `${(100 * share).toFixed(1)}%` : "–";
}

function shortened(text, length) {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

// A target that is a time, as people write it.
function targetText(target) {
  return target.replace(/^((?:after:)?\d{4}-\d\d-\d\d)T(\d\d:\d\d)(?::00|(:[\d.]+))Z$/, "$1 $2$3");
}

const PALETTE = [
  "#3b7dd8",
  "#e8833a",
  "#35a27a",
  "#1f6f78",
  "#7a55c2",
  "#c2a01f",
  "#2aa9c4",
  "#b58ad6",
  "#7f9a2e",
  "#9c6b4e",
  "#6f7f96",
  "#4f56c9",
];

// Hands out colours in order of first sight, so a name keeps its colour as others come and go.
function colourBook(names = []) {
  const given = new Map();
  const colourOf = (name) => {
    if (!given.has(name)) given.set(name, PALETTE[given.size % PALETTE.length]);
    return given.get(name);
  };
  names.forEach(colourOf);
  return colourOf;
}

const byName = new Intl.Collator(undefined, { numeric: true }).compare;

function swatch(colour) {
  return el("span", { class: "swatch", style: `background:${colour}` });
}

function legend(entries) {
  return el(
    "div",
    { class: "legend" },
    entries.map(({ label, colour }) => el("span", {}, swatch(colour), label)),
  );
}

function table(columns, rows) {
  const cell = (tag, column, content) => el(tag, { class: column.class ?? "" }, content);
  return el(
    "div",
    { class: "scroll" },
    el(
      "table",
      {},
      el(
        "thead",
        {},
        el(
          "tr",
          {},
          columns.map((column) => cell("th", column, column.title)),
        ),
      ),
      el(
        "tbody",
        {},
        rows.map((row) =>
          el(
            "tr",
            {},
            columns.map((column) => cell("td", column, column.of(row))),
          ),
        ),
      ),
    ),
  );
}
