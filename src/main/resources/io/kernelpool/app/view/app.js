// Routing, the frame around a page, and live updates.

const FIRST_ROWS = 40;
const MORE_ROWS = 200;
const REFRESH_MILLIS = 1000;
const report = JSON.parse(document.getElementById("data").textContent);
const source = report ? reportSource(report) : liveSource;
const main = document.getElementById("main");
const statusLine = document.getElementById("status");
let rowLimit = FIRST_ROWS;

// The search box stays in place while the page around it is redrawn, so that typing is not disturbed.
const searchBox = el("input", { type: "search" });
const searchTitle = el("div");
const searchBar = el("div", { class: "bar", hidden: "" }, searchTitle, searchBox);

const layout = {
  above: el("div"),
  below: el("div"),

  offerSearch(title, note, hint = "Search series") {
    searchTitle.replaceChildren(el("h1", {}, title), soft(note));
    fill(searchBox, { placeholder: hint, "aria-label": hint }, []);
    this.hasSearch = true;
  },

  list({ total, tracks }, content) {
    if (total === 0) return emptyCard(soft("Nothing matches the search."));
    return el("section", { class: "card" }, content, this.moreButton(tracks.length, total));
  },

  moreButton(shown, total) {
    if (shown >= total) return "";
    const button = el("button", { type: "button" }, `Show more (${(total - shown).toLocaleString("en")} left)`);
    button.addEventListener("click", () => {
      rowLimit += MORE_ROWS;
      refresh();
    });
    return button;
  },
};

function chosenPage() {
  const parameters = new URLSearchParams(location.hash.slice(1));
  if (parameters.has("series"))
    return trackPage({ series: parameters.get("series"), horizon: Number(parameters.get("horizon") ?? 1) });
  if (parameters.has("member")) return memberPage(parameters.get("member"));
  if (parameters.get("page") === "disagreement") return disagreementPage;
  if (parameters.get("page") === "members") return membersPage;
  return source.onlyTrack && !location.href.endsWith("#") ? trackPage(source.onlyTrack) : overviewPage;
}

let newestRequest = 0;

async function refresh() {
  const [request, page] = [++newestRequest, chosenPage()];
  let data;
  try {
    data = await page.load(source, searchBox.value, rowLimit);
  } catch (problem) {
    setStatus(problem instanceof TypeError ? "Reconnecting…" : problem.message);
    refreshSoon();
    return;
  }
  if (request !== newestRequest) return;
  // Holding the height keeps the scroll position while the page is redrawn.
  main.style.minHeight = `${main.offsetHeight}px`;
  clearPlots();
  layout.above.replaceChildren();
  layout.below.replaceChildren();
  layout.hasSearch = false;
  page.show(layout, data, source, searchBox.value, rowLimit);
  searchBar.hidden = !layout.hasSearch;
  main.style.minHeight = "";
  for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = link.id === page.tab ? "page" : null;
  if (events?.readyState === EventSource.OPEN) setStatus("Live", "live");
}

let pendingRefresh = null;
let stale = false;

// One refresh at a time: with slow answers, each would otherwise be dropped for the next.
function refreshSoon() {
  stale = true;
  pendingRefresh ??= setTimeout(async () => {
    stale = false;
    try {
      await refresh();
    } finally {
      pendingRefresh = null;
      if (stale) refreshSoon();
    }
  }, REFRESH_MILLIS);
}

function setStatus(text, style = "") {
  statusLine.textContent = text;
  statusLine.className = style;
}

let events = null;

function listen() {
  events = new EventSource(new URL("api/stream", location.origin + location.pathname));
  events.onopen = refresh;
  events.addEventListener("track", (event) => {
    if (stale) return;
    const { series } = chosenPage();
    if (!isKnown(series) || series === JSON.parse(event.data).series) refreshSoon();
  });
  // The browser gives up for good after a 503, so reconnecting is done here.
  events.onerror = () => {
    events.close();
    setStatus("Reconnecting…");
    setTimeout(listen, 2 * REFRESH_MILLIS);
  };
}

main.append(layout.above, searchBar, layout.below);
searchBox.addEventListener("input", refresh);
addEventListener("hashchange", () => {
  searchBox.value = "";
  rowLimit = FIRST_ROWS;
  refresh().then(() => scrollTo(0, 0));
});
addEventListener("resize", refreshSoon);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", refresh);
setStatus(report ? "Backtest report" : "Connecting…");
if (!report) listen();
refresh();
