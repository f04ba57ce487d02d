// Where the data comes from: the HTTP API, or the page itself in a report.

const sameTrack = (a, b) => a.series === b.series && a.horizon === b.horizon;

async function fetchJson(path, parameters = {}) {
  const response = await fetch(
    new URL(`${path}?${new URLSearchParams(parameters)}`, location.origin + location.pathname),
  );
  if (response.status === 404) return null;
  if (!response.ok)
    throw new Error(response.status === 503 ? "Waiting for Kafka…" : `The server answered ${response.status}`);
  return response.json();
}

const liveSource = {
  isLive: true,
  overall: null,
  soundness: () => fetchJson("api/overview"),
  tracks: (search, limit) => fetchJson("api/tracks", { search, limit }),
  disagreements: (search, limit) => fetchJson("api/disagreement", { search, limit }),
  members: () => fetchJson("api/members"),
  member: (name) => fetchJson("api/member", { name }),
  track: (id) => fetchJson("api/track", id),
  summary: () => null,
};

function reportSource(report) {
  const { overall } = report.summary;
  const narrowed = (list, search, limit) => {
    const found = list.tracks.filter((track) => track.series.toLowerCase().includes(search.toLowerCase()));
    return { ...list, total: found.length, tracks: found.slice(0, limit) };
  };
  // Where the summary has a figure it wins, since it keeps to the dates that were chosen.
  const verdicts = new Map(Object.entries(overall?.members ?? {}));
  const members = report.members
    .map((member) => {
      const { relativeScore, meanWeight, contribution, earnsPlace } = verdicts.get(member.member) ?? member;
      return { ...member, relativeScore, meanWeight, contribution, earnsPlace };
    })
    .sort((a, b) => (a.relativeScore ?? Number.MAX_VALUE) - (b.relativeScore ?? Number.MAX_VALUE));
  const { relativeScore, coverage90 } = overall?.schemes[overall.published] ?? report.soundness;
  return {
    isLive: false,
    overall,
    onlyTrack: report.details.length === 1 ? report.details[0] : null,
    soundness: () => ({ ...report.soundness, relativeScore, coverage90 }),
    tracks: (search, limit) => narrowed(report.overview, search, limit),
    disagreements: (search, limit) => narrowed(report.disagreements, search, limit),
    members: () => ({ total: members.length, members }),
    member: (name) => members.find((member) => member.member === name),
    track: (id) => report.details.find((track) => sameTrack(track, id)),
    summary: (id) => report.summary.tracks.find((track) => sameTrack(track, id)),
  };
}
