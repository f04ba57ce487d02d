// Which members earn their place, and the page of one member.

const EARNING = "A member earns its place if the equal pool would be no better without it.";

const NOTICEABLE_COST = 0.001;

const membersPage = {
  tab: "members",
  load: (source) => source.members(),

  show(layout, { total, members }, source, search, limit) {
    if (total === 0) return layout.above.append(noForecasts(source));
    const found = members.filter((member) => member.member.toLowerCase().includes(search.toLowerCase()));
    layout.offerSearch(
      "Members",
      `${membersAnswer(members)}. ${EARNING} Where the published scheme has no weights, those shown are skill's or else dynamic's.`,
      "Search members",
    );
    const listed = found.slice(0, limit);
    layout.below.append(layout.list({ total: found.length, tracks: listed }, memberTable(listed)));
  },
};

function membersAnswer(members) {
  const judged = members.filter((member) => isKnown(member.earnsPlace));
  if (judged.length === 0) return counted(members.length, "member");
  const earning = judged.filter((member) => member.earnsPlace).length;
  const verb = earning === 1 ? "earns its" : "earn their";
  return `${earning.toLocaleString("en")} of ${counted(judged.length, "member")} ${verb} place`;
}

function placeTag({ earnsPlace }) {
  if (!isKnown(earnsPlace)) return null;
  return earnsPlace ? tag("earns its place", "good") : tag("costs the pool", "warm");
}

function contributionOf({ contribution, earnsPlace }) {
  return earnsPlace === false ? tag(signedPercent(contribution), "warm") : signedPercent(contribution);
}

function alertCounts(alerts) {
  return Object.entries(alerts)
    .sort(([, a], [, b]) => b - a)
    .map(([kind, tracks]) => tag(`${kind} ${tracks.toLocaleString("en")}`));
}

function memberTable(members) {
  const bar = scoreBars(members.map((member) => member.relativeScore));
  return table(
    [
      { title: "Member", class: "roomy", of: (member) => memberLink(member.member) },
      { title: "Alone, against equal", of: (member) => bar(member.relativeScore) },
      numberColumn("Adds to the pool", contributionOf),
      numberColumn("Weight", (member) => percent(member.meanWeight), "optional"),
      numberColumn("90% band holds", (member) => wholePercent(member.coverage90), "optional"),
      numberColumn("Tracks", (member) => member.tracks.toLocaleString("en"), "optional"),
      { title: "Tracks with alerts", class: "optional", of: (member) => alertCounts(member.alerts) },
    ],
    members,
  );
}

function membersCard({ members }) {
  const scored = members.filter((member) => isKnown(member.relativeScore));
  const doubtful = scored
    .filter((member) => member.contribution < -NOTICEABLE_COST)
    .sort((a, b) => a.contribution - b.contribution)
    .slice(0, 3);
  const best = scored.filter((member) => !doubtful.includes(member)).slice(0, FEW + 1 - doubtful.length);
  const group = (title, rows) => (rows.length > 0 ? [el("h3", {}, title), briefList(rows)] : null);
  return card(
    "Which members earn their place?",
    null,
    answer(membersAnswer(members).replace(/ members? (?=earn)/, " ")),
    group(
      "Best alone, against the equal pool",
      best.map((member) => [memberLink(member.member), againstEqual(member.relativeScore)]),
    ),
    group(
      "Need a look: the pool is better without them",
      doubtful.map((member) => [
        memberLink(member.member),
        tag(`costs ${figure(-100 * member.contribution, 2)}%`, "warm"),
      ]),
    ),
    el("p", { class: "more" }, linkTo({ page: "members" }, "All members →")),
  );
}

function memberPage(name) {
  return {
    tab: "members",
    load: (source) => source.member(name),

    show(layout, member, _source, _search, limit) {
      if (!member) return layout.above.append(emptyCard("No published round has had this member."));
      const grid = el("div", { class: "grid" });
      layout.above.append(
        linkTo({ page: "members" }, "← All members"),
        el("h1", {}, member.member, " ", placeTag(member)),
        stats([
          ["Alone, against equal", againstEqual(member.relativeScore)],
          ["Adds to the pool", signedPercent(member.contribution)],
          ["Mean weight", percent(member.meanWeight)],
          ["90% band holds", wholePercent(member.coverage90)],
          ["Share of disagreement", wholePercent(member.disagreementShare)],
          ["Rounds", member.rounds.toLocaleString("en")],
        ]),
        grid,
      );
      addCard(grid, "In short", EARNING).append(
        el(
          "ul",
          { class: "findings" },
          findings(member).map((each) => el("li", {}, each)),
        ),
      );
      showPits(addCard(grid, "Calibration over all its tracks", `${LEVEL_BARS} ${PIT_SHAPES}`), member.pitCounts, true);
      const listed = member.byTrack.slice(0, limit);
      const scope = member.byTrack.length < member.tracks ? `Its ${member.byTrack.length} worst tracks` : "Its tracks";
      addCard(grid, `${scope}, worst first`, null, "wide").append(
        memberTrackTable(listed),
        layout.moreButton(listed.length, member.byTrack.length),
      );
    },
  };
}

const MEMBER_ALERT_ADVICE = new Map([
  ["overconfident", "outcomes surprise it too often, so its forecasts should be wider"],
  ["underconfident", "its forecasts could be sharper"],
  ["biased", "outcomes keep falling on one side of it"],
  ["member-silent", "it has missed three or more rounds in a row"],
  ["leak", "it keeps matching the outcome exactly, and may have seen it"],
]);

function findings(member) {
  const ofAll = (count) => `${count.toLocaleString("en")} of ${counted(member.tracks, "track")}`;
  const change = `${figure(Math.abs(100 * member.contribution), 2)}% ${member.contribution < 0 ? "better" : "worse"}`;
  return [
    isKnown(member.contribution) && `Without it, the equal pool would score ${change}.`,
    member.rounds > 0 && `Alone, it beats the equal pool on ${ofAll(member.tracksAhead)}.`,
    member.mainCause > 0 && `In the newest round it is the main cause of disagreement on ${ofAll(member.mainCause)}.`,
    ...Object.entries(member.alerts).map(([kind, tracks]) => [
      tag(kind),
      `On ${ofAll(tracks)} ${MEMBER_ALERT_ADVICE.get(kind) ?? "this alert is raised"}.`,
    ]),
    Object.keys(member.alerts).length === 0 && "No alert about it is raised.",
  ].filter(Boolean);
}

function memberTrackTable(tracks) {
  const bar = scoreBars(tracks.map((track) => track.relativeScore));
  return table(
    [
      { title: "Track", of: trackLink },
      { title: "Alone, against equal", of: (track) => bar(track.relativeScore) },
      numberColumn("Weight", (track) => percent(track.meanWeight), "optional"),
      numberColumn("90% band holds", (track) => wholePercent(track.coverage90), "optional"),
      numberColumn("Share of disagreement", (track) => wholePercent(track.disagreementShare), "optional"),
      numberColumn("Rounds", (track) => track.rounds.toLocaleString("en"), "optional"),
      { title: "Alerts", class: "optional", of: (track) => track.alertKinds.map((kind) => tag(kind)) },
    ],
    tracks,
  );
}
