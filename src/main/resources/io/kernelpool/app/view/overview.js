// The first page: three questions over all tracks, and then the tracks.

const FEW = 5;

const overviewPage = {
  tab: "overview",
  load: (source, search, limit) =>
    Promise.all([source.soundness(), source.disagreements("", FEW), source.members(), source.tracks(search, limit)]),

  show(layout, [soundness, disagreements, members, tracks], source) {
    if (soundness.tracks === 0)
      return layout.above.append(el("div", {}, rejectionsCard(soundness), noForecasts(source)));
    layout.above.append(
      el(
        "div",
        {},
        recommendation(source.overall, soundness),
        rejectionsCard(soundness),
        el(
          "div",
          { class: "grid thirds" },
          soundnessCard(soundness),
          disagreementCard(disagreements),
          membersCard(members),
        ),
      ),
    );
    layout.offerSearch(
      "Tracks",
      `${tracks.total.toLocaleString("en")} in all, those that need action first. A track is one series at one horizon (h).`,
    );
    layout.below.append(layout.list(tracks, trackTable(tracks.tracks)));
    const grid = el("div", { class: "grid" });
    layout.below.append(grid);
    showSchemes(grid, soundness, source.overall);
    if (soundness.pitCounts.some((count) => count > 0))
      showPits(addCard(grid, "Calibration over all tracks", `${LEVEL_BARS} ${PIT_SHAPES}`), soundness.pitCounts, true);
  },
};

function noForecasts(source) {
  const advice = source.isLive
    ? ["Send some with ", el("code", {}, "kernelpool send FILE"), " and they appear here at once."]
    : ["The input held no forecasts."];
  return emptyCard(el("h2", {}, "No forecasts yet"), el("p", { class: "soft" }, advice));
}

// A backtest's answer: what to publish, by how much it wins, and who earns a place.
function recommendation(overall, soundness) {
  if (!overall) return null;
  const [verdict, ...reason] = overall.recommendation.text.split(": ");
  const why = reason.join(": ");
  const members = Object.values(overall.members);
  const scope =
    overall.rounds < soundness.rounds
      ? ` The verdicts cover the chosen dates; alerts, charts and each track's line cover all ${counted(soundness.rounds, "round")}.`
      : "";
  return el(
    "section",
    { class: "card verdict" },
    el("h1", {}, verdict),
    el("p", {}, why.charAt(0).toUpperCase() + why.slice(1)),
    overall.cautions.map((caution) => el("p", {}, caution)),
    el(
      "p",
      { class: "soft" },
      `Backtest of ${counted(overall.rounds, "round")} on ${counted(overall.tracks, "track")}. `,
      linkTo({ page: "members" }, membersAnswer(members)),
      `.${scope}`,
    ),
  );
}

function answer(text, style = "") {
  return el("p", { class: `answer ${style}` }, text);
}

function briefList(rows) {
  return el(
    "ul",
    { class: "brief" },
    rows.map(([name, figures, note]) =>
      el("li", {}, el("div", {}, name, note ? el("p", {}, note) : null), figures ? el("div", {}, figures) : null),
    ),
  );
}

function rejectionsCard({ rejecting, rejections }) {
  if (rejecting === 0) return null;
  return el(
    "section",
    { class: "card verdict" },
    answer(`Events of ${rejecting.toLocaleString("en")} series keep being rejected`, "action"),
    briefList(rejections.slice(0, FEW).map((each) => [each.series, null, rejectionText(each)])),
  );
}

function soundnessCard(soundness) {
  const { tracks, rounds, needingAction, actionKinds, actions, published, relativeScore, coverage90 } = soundness;
  const listed = actions
    .filter((alert) => actions.find((other) => sameTrack(alert, other)) === alert)
    .slice(0, FEW - 1)
    .map((first) => actions.filter((alert) => sameTrack(alert, first)));
  const settled = soundness.rejecting > 0 ? answer("Some input is not used") : answer("No track needs action", "good");
  const calm = rounds > 0 ? settled : answer("No round has settled yet");
  return card(
    "Is the published forecast sound?",
    null,
    needingAction > 0
      ? answer(
          `${needingAction.toLocaleString("en")} of ${counted(tracks, "track")} ${needingAction === 1 ? "needs" : "need"} action`,
          "action",
        )
      : calm,
    stats([
      ["Published", published.length > 1 ? `${published[0]} +${published.length - 1}` : (published[0] ?? "–")],
      ["Against equal", againstEqual(relativeScore)],
      isKnown(coverage90) && ["90% band holds", wholePercent(coverage90)],
    ]),
    briefList(
      listed.map((alerts) => [
        [trackLink(alerts[0]), " ", alerts.map(alertTag)],
        null,
        listed.length > 2 ? `Since ${targetText(alerts.at(-1).target)}` : alerts[0].message,
      ]),
    ),
    needingAction > listed.length
      ? el(
          "p",
          { class: "soft more" },
          `In all: ${Object.entries(actionKinds)
            .map(([kind, count]) => `${count.toLocaleString("en")} ${kind}`)
            .join(", ")}.`,
        )
      : null,
    needingAction === 0 && rounds > 0
      ? el(
          "p",
          { class: "soft" },
          `No alert says that what is published is miscalibrated or beaten by another scheme, after ${counted(rounds, "settled round")} on ${counted(tracks, "track")}.`,
        )
      : null,
  );
}

function trackTable(tracks) {
  const otherAlerts = (track) => track.raised - track.actionKinds.length;
  const troubles = (track) => [...track.actionKinds, ...(track.rejections ? ["rejections"] : [])];
  return table(
    [
      { title: "Track", of: (track) => [trackLink(track), " ", troubles(track).map((kind) => tag(kind, "action"))] },
      numberColumn("Against equal", (track) => againstEqual(track.relativeScore)),
      numberColumn("90% band holds", (track) => wholePercent(track.coverage90), "optional"),
      numberColumn("Disagreement", (track) => ordinal(track.disagreementPercentile), "optional"),
      numberColumn("Other alerts", (track) => soft(String(otherAlerts(track) || "–")), "optional"),
      numberColumn("Members", (track) => String(track.latest?.members ?? "–"), "optional"),
      numberColumn("Rounds", (track) => track.rounds.toLocaleString("en"), "optional"),
      { title: "Latest target", class: "optional", of: (track) => targetText(track.latest?.target ?? "") },
    ],
    tracks,
  );
}

function showSchemes(grid, soundness, overall) {
  const schemes = overall
    ? Object.entries(overall.schemes).map(([scheme, figures]) => ({ scheme, ...figures }))
    : [...soundness.schemes];
  if (schemes.length < 2) return;
  schemes.sort((a, b) => a.relativeScore - b.relativeScore);
  const bar = scoreBars(schemes.map((each) => each.relativeScore));
  addCard(
    grid,
    "Schemes over all tracks",
    "Each scheme's score against the equal pool's; every track counts the same.",
  ).append(
    table(
      [
        {
          title: "Scheme",
          of: ({ scheme }) => [scheme, " ", soundness.published[0] === scheme ? tag("published") : null],
        },
        { title: "Against equal", of: (each) => bar(each.relativeScore) },
        numberColumn(
          "Ahead on",
          (each) => (each.scheme === "equal" ? "–" : counted(each.tracksAhead, "track")),
          "optional",
        ),
        ...(overall ? [numberColumn("90% band", (each) => wholePercent(each.coverage90))] : []),
      ],
      schemes,
    ),
  );
}
