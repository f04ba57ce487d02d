// Pieces that several pages share. Red is kept for alerts that call for action.

const linkTo = (parameters, ...content) => el("a", { href: `#${new URLSearchParams(parameters)}` }, content);
const memberLink = (member) => linkTo({ member }, member);
const soft = (...content) => el("span", { class: "soft" }, content);
const counted = (count, one, many = `${one}s`) => `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
const isKnown = (value) => value !== null && value !== undefined;

function trackLink({ series, horizon }) {
  return el("span", { class: "name" }, linkTo({ series, horizon }, series), el("small", {}, ` h\u00a0${horizon}`));
}

function card(title, how, ...content) {
  return el("section", { class: "card" }, el("h2", {}, title), how ? el("p", { class: "how" }, how) : null, content);
}

// Charts need their width, so this adds an empty card to the page and returns its body.
function addCard(grid, title, how, width = "") {
  const body = el("div");
  const section = card(title, how, body);
  if (width) section.classList.add(width);
  grid.append(section);
  return body;
}

function stats(pairs) {
  return el(
    "div",
    { class: "stats" },
    pairs.filter(Boolean).map(([label, value]) => el("div", {}, soft(label), el("b", {}, value))),
  );
}

function tag(text, style = "") {
  return el("span", { class: `tag ${style}` }, text);
}

function alertTag(alert) {
  if (alert.state !== "raised") return tag(`${alert.kind} cleared`);
  return tag(alert.kind, alert.severity === "action" ? "action" : "");
}

function alertList(alerts, lead = (alert) => soft(targetText(alert.target))) {
  return el(
    "ul",
    { class: "alerts" },
    alerts.map((alert) => el("li", {}, alertTag(alert), lead(alert), " ", alert.message)),
  );
}

function rejectionText({ count, stopped, reason, message }) {
  const state = stopped ? ", and it has stopped publishing" : "";
  return `${counted(count, "event")} rejected${state}. The latest is ${reason}: ${message}`;
}

function wholePercent(share) {
  return isKnown(share) ? `${Math.round(100 * share)}%` : "–";
}

function signedPercent(share) {
  return isKnown(share) ? `${share < 0 ? "−" : "+"}${figure(Math.abs(100 * share), 2)}%` : "–";
}

// A score over the equal pool's, in words.
function againstEqual(relative) {
  if (!isKnown(relative)) return "–";
  const gap = Math.abs(relative - 1);
  if (gap < 0.00005) return "level";
  if (relative >= 2) return `${figure(relative, 2)}× worse`;
  return `${(100 * gap).toFixed(gap < 0.01 ? 2 : gap < 0.1 ? 1 : 0)}% ${relative < 1 ? "better" : "worse"}`;
}

// Gives a function that draws a relative score as a bar, on the log scale of all those listed.
function scoreBars(relatives) {
  const sizeOf = (relative) => (relative > 0 ? Math.abs(Math.log(relative)) : 0);
  const reach = Math.min(2, Math.max(0.001, ...relatives.map(sizeOf)));
  return (relative) => {
    const length = Math.min(50, (50 * sizeOf(relative)) / reach);
    const style = `width:${length}%;${relative < 1 ? "right" : "left"}:50%`;
    return el(
      "span",
      { class: "gauge" },
      el("span", { class: "track" }, el("i", { class: relative < 1 ? "better" : "worse", style })),
      el("span", {}, againstEqual(relative)),
    );
  };
}

function numberColumn(title, of, more = "") {
  return { title, class: `number ${more}`, of };
}

function emptyCard(...content) {
  return el("div", { class: "card empty" }, content);
}

function showPits(body, counts, ordered) {
  if (counts.some((count) => count > 0)) {
    drawHistogram(
      body,
      counts,
      ordered ? "Forecast probability below the outcome" : "The outcome's rank, from most to least expected",
    );
  } else {
    body.append(soft("This needs a settled round whose forecast has a spread."));
  }
}

const LEVEL_BARS = "Calibrated bars stay about level, mostly in the grey band.";
const PIT_SHAPES = "A hump is underconfident, a U overconfident, a slope biased.";
