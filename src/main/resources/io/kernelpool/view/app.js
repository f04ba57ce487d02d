// Routing, the overview, and where the data comes from: the HTTP API, or the page itself in a report.

const MOST_ROWS = 200;
const REFRESH_MILLIS = 1000;
const report = JSON.parse(document.getElementById("data").textContent);
const main = document.getElementById("main");
const statusLine = document.getElementById("status");
const sameTrack = (a, b) => a.series === b.series && a.horizon === b.horizon;

async function fetchJson(path, parameters) {
  const response = await fetch(
    new URL(`${path}?${new URLSearchParams(parameters)}`, location.origin + location.pathname),
  );
  if (response.status === 404) return null;
  if (!response.ok)
    throw new Error(response.status === 503 ? "Waiting for Kafka…" : `The server answered ${response.status}`);
  return response.json();
}

const liveSource = {
  tracks: (search) => fetchJson("api/tracks", { search, limit: MOST_ROWS }),
  track: (id) => fetchJson("api/track", id),
  summary: () => null,
};

const reportSource = {
  tracks(search) {
    const found = report.overview.tracks.filter((track) => track.series.toLowerCase().includes(search.toLowerCase()));
    return {
      total: found.length,
      troubled: found.filter((track) => track.raised > 0).length,
      tracks: found.slice(0, MOST_ROWS),
    };
  },
  track: (id) => report.details.find((track) => sameTrack(track, id)),
  summary: (id) => report.summary.tracks.find((track) => sameTrack(track, id)),
};

const source = report ? reportSource : liveSource;
const searchBox = el("input", { type: "search", placeholder: "Search series", "aria-label": "Search series" });
const trackCount = el("span", { class: "soft" });
const trackList = el("section", { class: "card" });
const overview = el(
  "div",
  { id: "overview" },
  el("div", { class: "bar" }, el("div", {}, el("h1", {}, "Tracks"), trackCount), searchBox),
  trackList,
);

function chosenTrack() {
  const parameters = new URLSearchParams(location.hash.slice(1));
  if (parameters.has("series"))
    return { series: parameters.get("series"), horizon: Number(parameters.get("horizon") ?? 1) };
  return report?.details.length === 1 && !location.href.endsWith("#") ? report.details[0] : null;
}

function showOverview({ total, troubled, tracks }) {
  if (!overview.isConnected) main.replaceChildren(overview);
  const shown = tracks.length < total ? `; showing the first ${tracks.length}, so search for the rest` : "";
  trackCount.textContent = `${total.toLocaleString()} in all, ${troubled.toLocaleString()} with alerts${shown}. A track is one series at one horizon.`;
  trackList.replaceChildren(
    total === 0
      ? emptyNotice()
      : table(
          [
            {
              title: "Series",
              of: (track) =>
                el(
                  "a",
                  { href: `#${new URLSearchParams({ series: track.series, horizon: track.horizon })}` },
                  track.series,
                ),
            },
            { title: "Horizon", class: "number", of: (track) => String(track.horizon) },
            {
              title: "Alerts",
              of: (track) =>
                track.raised > 0
                  ? track.alertKinds.map((kind) => el("span", { class: "tag raised" }, kind))
                  : el("span", { class: "tag" }, "none"),
            },
            { title: "Latest target", class: "optional", of: (track) => track.latest?.target },
            { title: "Members", class: "number optional", of: (track) => String(track.latest?.members ?? "") },
            { title: "Rounds", class: "number optional", of: (track) => String(track.rounds) },
            { title: "Entropy", class: "number optional", of: (track) => figure(track.latest?.entropy) },
            {
              title: "Disagreement's share",
              class: "number optional",
              of: (track) => track.latest && disagreementShare(track.latest),
            },
            ...(report ? [{ title: "Publish", of: (track) => source.summary(track)?.recommendation.publish }] : []),
          ],
          tracks,
        ),
  );
}

function emptyNotice() {
  if (searchBox.value) return el("div", { class: "empty soft" }, "No series matches the search.");
  const advice = report
    ? ["The input held no forecasts."]
    : ["Send some with ", el("code", {}, "kernelpool send FILE"), " and they appear here at once."];
  return el("div", { class: "empty" }, el("h2", {}, "No forecasts yet"), el("p", { class: "soft" }, advice));
}

let newestRequest = 0;

async function refresh() {
  const [request, id] = [++newestRequest, chosenTrack()];
  let data;
  try {
    data = await (id ? source.track(id) : source.tracks(searchBox.value));
  } catch (problem) {
    setStatus(problem instanceof TypeError ? "Reconnecting…" : problem.message);
    refreshSoon();
    return;
  }
  if (request !== newestRequest) return;
  // Holding the height keeps the scroll position while the page is redrawn.
  main.style.minHeight = `${main.offsetHeight}px`;
  clearPlots();
  if (!id) showOverview(data);
  else if (data) showTrack(main, data, source.summary(id));
  else
    main.replaceChildren(
      el(
        "div",
        { class: "card empty" },
        "Nothing has been published for this track. ",
        el("a", { href: "#" }, "See all tracks"),
      ),
    );
  main.style.minHeight = "";
  if (events?.readyState === EventSource.OPEN) setStatus("Live", "live");
}

let pendingRefresh = null;

function refreshSoon() {
  pendingRefresh ??= setTimeout(() => {
    pendingRefresh = null;
    refresh();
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
    const id = chosenTrack();
    if (!id || sameTrack(id, JSON.parse(event.data))) refreshSoon();
  });
  // The browser gives up for good after a 503, so reconnecting is done here.
  events.onerror = () => {
    events.close();
    setStatus("Reconnecting…");
    setTimeout(listen, 2 * REFRESH_MILLIS);
  };
}

searchBox.addEventListener("input", refresh);
addEventListener("hashchange", () => refresh().then(() => scrollTo(0, 0)));
addEventListener("resize", refreshSoon);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", refresh);
setStatus(report ? "Backtest report" : "Connecting…");
if (!report) listen();
refresh();
