// The page of one track.

const SCHEME_COLOURS = colourBook([
  "dynamic",
  "auto",
  "skill",
  "static",
  "adjusted",
  "rescaled",
  "online",
  "quantile",
  "deepest",
  "pull",
  "skill-quantile",
]);
const memberColours = new Map();

function trackPage({ series, horizon }) {
  return {
    series,
    load: (source) => Promise.all([source.track({ series, horizon }), source.isLive ? null : source.soundness()]),

    show(layout, [track, soundness], source) {
      if (!track) return showUncharted(layout.above, { series, horizon }, source.summary({ series, horizon }));
      if (source.onlyTrack && source.overall) layout.above.append(recommendation(source.overall, soundness));
      showTrack(layout.above, track, source.summary(track));
    },
  };
}

// A report of very many tracks has charts for some of them, and the summary of all.
function showUncharted(parent, { series, horizon }, summary) {
  if (!summary)
    return parent.append(emptyCard("There is nothing to show for this track. ", linkTo({}, "See all tracks")));
  const grid = el("div", { class: "grid" });
  parent.append(
    linkTo({}, "← All tracks"),
    el("h1", {}, series, soft(` at horizon ${horizon}`)),
    soft(
      "With so many tracks, the report has charts only for those that most need a look. For this one's, backtest its series alone.",
    ),
    grid,
  );
  showSummary((title, how, width) => addCard(grid, title, how, width), summary);
}

function showTrack(parent, track, summary) {
  const key = JSON.stringify([track.series, track.horizon]);
  const names = [...new Set(track.pooled.flatMap((round) => round.members))].sort(byName);
  if (!memberColours.has(key)) memberColours.set(key, colourBook(names));

  const grid = el("div", { class: "grid" });
  parent.append(
    linkTo({}, "← All tracks"),
    el("h1", {}, track.series, soft(` at horizon ${track.horizon}`)),
    headline(track),
    grid,
  );
  const card = (title, how, width) => addCard(grid, title, how, width);
  const view = {
    track,
    summary,
    names,
    card,
    colourOf: memberColours.get(key),
    targets: track.pooled.map((round) => round.target),
  };
  const actions = track.raised.filter((alert) => alert.severity === "action");
  if (track.rejections)
    card("Events of this series keep being rejected", null, "wide").append(
      el("p", {}, rejectionText(track.rejections)),
    );
  if (actions.length > 0) card("Needs action", null, "wide").append(alertList(actions));
  if (track.latest) {
    const outcomes = new Map(track.settled.map((round) => [round.target, round.value]));
    const showForecasts = track.latest.quantiles ? showNumbers : track.latest.mean ? showVectors : showLabels;
    if (track.latest.price) showRates(view, outcomes);
    showAnnouncements(view, outcomes);
    showBreaches(view);
    showForecasts(view, outcomes);
    for (const show of [showDivergences, showEntropy, showWeights, showLeads, showCalibration]) show(view);
  }
  const notes = track.raised.filter((alert) => alert.severity !== "action");
  if (notes.length > 0)
    card("About single members", "These hold now. The pool may well make up for them.", "wide").append(
      alertList(notes),
    );
  card("Alert history", "Each condition is raised once and cleared once. Newest first.", "wide").append(
    track.alerts.length > 0 ? alertList(track.alerts) : soft("No alerts so far."),
  );
  if (summary) showSummary(card, summary);
}

function headline({ latest, rounds, relativeScore, coverage90, disagreement }) {
  if (!latest) return "";
  const shares = Object.entries(latest.shares)
    .filter(([, share]) => share >= 0.005)
    .map(([scheme, share]) => `${Math.round(100 * share)}% ${scheme}`);
  return el(
    "div",
    {},
    stats([
      latest.price && ["Last close", rateText(latest.price.last)],
      ["Latest target", targetText(latest.target)],
      ["Published scheme", latest.scheme],
      ["Against equal", againstEqual(relativeScore)],
      isKnown(coverage90) && ["90% band holds", wholePercent(coverage90)],
      ["Members", latest.members.length + (latest.missing.length ? ` (${latest.missing.length} missing)` : "")],
      ["Disagreement", timesUsual(disagreement)],
      ["Rounds settled", rounds.toLocaleString("en")],
    ]),
    shares.length > 0 ? el("p", { class: "soft" }, `auto is now ${shares.join(", ")}.`) : null,
    latest.notes.map((note) => el("p", { class: "soft" }, note)),
  );
}

function showDivergences(view) {
  const members = latestMembers(view);
  const { divergences } = view.track.latest;
  const { causes } = view.track.disagreement;
  const body = view.card(
    "Who disagrees with whom",
    "The divergence of each pair in the latest round; a stronger colour is further apart. Columns follow the rows' colours.",
  );
  if (causes.length > 0) body.append(el("p", { class: "lead" }, soft("Main causes: "), causeList(causes)));
  drawHeat(
    body,
    members.map((row) => ({ ...row, values: members.map((column) => divergences[row.index][column.index]) })),
    members,
    (value) => figure(value, 2),
  );
}

function showEntropy({ track, card, targets }) {
  plotStack(
    card(
      "Where the uncertainty comes from",
      `The members' own uncertainty, with their disagreement on top; together, a linear pool's entropy. The published forecast's is now ${figure(track.latest.entropy)}.`,
    ),
    {
      targets,
      yLabel: `Entropy (${track.latest.scoringRule})`,
      layers: [
        { label: "member entropy", colour: theme("accent"), values: track.pooled.map((round) => round.memberEntropy) },
        { label: "disagreement", colour: theme("warm"), values: track.pooled.map((round) => round.disagreement) },
      ],
    },
  );
}

function showBlend({ track, card, targets, names, colourOf }) {
  const shareOf = ({ blend }, scheme) => blend?.shares[blend.schemes.indexOf(scheme)] ?? 0;
  const layer = (label, colour, of) => ({ label, colour, values: track.pooled.map(of) });
  const shows = ({ values }) => values.some((value) => value >= 0.005);
  plotStack(card("What auto blends", "A band's thickness is that scheme's share of the published forecast."), {
    targets,
    yLabel: "Share",
    range: [0, 1],
    layers: track.pooled
      .at(-1)
      .blend.schemes.map((scheme) =>
        layer(scheme, scheme === "equal" ? theme("soft") : SCHEME_COLOURS(scheme), (round) => shareOf(round, scheme)),
      )
      .filter(shows),
  });
  const members = names.map((name) =>
    layer(name, colourOf(name), (round) => round.blend?.weights[round.members.indexOf(name)] ?? 0),
  );
  const adjusted = [layer("adjusted", theme("soft"), (round) => shareOf(round, "adjusted"))].filter(shows);
  const rest = adjusted.length > 0 ? " The rest is adjusted, which makes a forecast of its own from all members." : "";
  plotStack(card("Weights (auto)", `A band's thickness is that member's weight within the blend.${rest}`), {
    targets,
    yLabel: "Weight",
    range: [0, 1],
    layers: [...members, ...adjusted],
  });
}

function showWeights(view) {
  const { track, card, targets, names, colourOf } = view;
  if (track.pooled.at(-1).blend) return showBlend(view);
  const scheme = track.pooled.at(-1).weighting;
  if (!scheme) return;
  plotStack(card(`Weights (${scheme})`, "A band's thickness is that member's weight in the round."), {
    targets,
    yLabel: "Weight",
    range: [0, 1],
    layers: names.map((name) => ({
      label: name,
      colour: colourOf(name),
      values: track.pooled.map((round) => round.weights[round.members.indexOf(name)] ?? 0),
    })),
  });
}

function showLeads({ track, card }) {
  const body = card(
    "Schemes against equal weights",
    "The score saved so far by each scheme. Above zero and rising is better than equal weights.",
  );
  if (track.schemes.length === 0) {
    body.append(el("span", { class: "soft" }, "This needs a settled round, scored under equal and one other scheme."));
    return;
  }
  const lines = track.schemes.map((scheme, index) => {
    const leads = track.settled.map((round) => round.leads[index] ?? 0);
    let total = track.leads[index] - leads.reduce((sum, lead) => sum + lead, 0);
    return {
      label: scheme,
      colour: SCHEME_COLOURS(scheme),
      values: leads.map((lead) => {
        total += lead;
        return total;
      }),
    };
  });
  const equal = {
    label: "equal",
    colour: theme("soft"),
    values: track.settled.map(() => 0),
    style: { dash: [5, 4], width: 1 },
  };
  plotRounds(body, {
    targets: track.settled.map((round) => round.target),
    yLabel: "Cumulative score saved",
    lines: [equal, ...lines],
  });
}

function showCalibration({ track, card }) {
  const ordered = track.latest.quantiles || track.latest.scoringRule === "rps";
  const reading = ordered ? PIT_SHAPES : "Rising bars are overconfident, falling ones underconfident.";
  showPits(card("Calibration (PIT histogram)", `${LEVEL_BARS} ${reading}`), track.pitCounts, ordered);
}

function showSummary(card, summary) {
  card("Members", "Contribution is how much worse the equal pool would score without the member.", "wide").append(
    table(
      [
        { title: "Member", of: ([name]) => memberLink(name) },
        numberColumn("Mean score", ([, member]) => figure(member.meanScore)),
        numberColumn("Rounds", ([, member]) => String(member.rounds)),
        numberColumn("Mean weight", ([, member]) => percent(member.meanWeight)),
        numberColumn("Contribution", ([, member]) => figure(member.contribution, 2)),
      ],
      Object.entries(summary.members).sort(([a], [b]) => byName(a, b)),
    ),
  );
  card(
    `Schemes over ${summary.rounds} rounds`,
    "Lower scores are better. Diebold–Mariano above 2 favours the scheme; an entropy test above 2 is overconfident, below −2 underconfident.",
    "wide",
  ).append(
    table(
      [
        { title: "Scheme", of: ([name]) => name },
        numberColumn("Mean score", ([, scheme]) => figure(scheme.meanScore)),
        numberColumn("Diebold–Mariano against equal", ([name]) => figure(summary.dieboldMariano[`equal-${name}`], 3)),
        numberColumn("Entropy test", ([, scheme]) => figure(scheme.entropyTest, 3)),
      ],
      Object.entries(summary.schemes),
    ),
    el("p", { class: "recommendation" }, soft("On this track alone: "), summary.recommendation.text),
  );
}
