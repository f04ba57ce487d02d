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
]);
const memberColours = new Map();
const FAN_ROUNDS = 250;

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
  if (actions.length > 0) card("Needs action", null, "wide").append(alertList(actions));
  if (track.latest) {
    const outcomes = new Map(track.settled.map((round) => [round.target, round.value]));
    const showForecasts = track.latest.quantiles ? showNumbers : track.latest.mean ? showVectors : showLabels;
    if (track.latest.price) showRates(view, outcomes);
    showBreaches(view, outcomes);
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

function latestMembers({ track: { latest }, colourOf }) {
  return latest.members
    .map((label, index) => ({ label, index, colour: colourOf(label), sketch: latest.memberSketches[index] }))
    .sort((a, b) => byName(a.label, b.label));
}

function showNumbers(view, outcomes) {
  const rounds = view.track.pooled.slice(-FAN_ROUNDS);
  const level = (index) => rounds.map((round) => round.outline[index]);
  const outcomeOf = (round) => outcomes.get(round.target) ?? null;
  const unit = view.track.latest.price ? "Return (%)" : "Outcome";
  plotFan(
    view.card(
      view.track.latest.price ? "Forecasts and returns" : "Forecasts and outcomes",
      "Of a calibrated forecast's outcomes, half fall in the inner band and nine in ten in the outer one.",
      "wide",
    ),
    {
      targets: view.targets.slice(-FAN_ROUNDS),
      yLabel: unit,
      ranges: [
        { label: "90% range", lower: level(0), upper: level(4) },
        { label: "50% range", lower: level(1), upper: level(3) },
      ],
      over: [
        { label: "median", colour: theme("accent"), values: level(2) },
        dots("outcome", rounds.map(outcomeOf)),
        ...riskLines(rounds, outcomeOf, (_, value) => value),
      ],
    },
  );
  const members = latestMembers(view).map((member) => ({ ...member, quantiles: member.sketch }));
  drawIntervals(
    view.card("The latest pool over its members", "Boxes hold the middle half of each forecast, and lines 90% of it."),
    [{ label: "pool", colour: theme("ink"), quantiles: rounds.at(-1).outline }, ...members],
    unit,
  );
}

function showVectors(view, outcomes) {
  const { latest, pooled } = view.track;
  const rounds = pooled.slice(-FAN_ROUNDS);
  const axes = rounds.at(-1).outline.length / 2;
  for (let axis = 0; axis < axes; axis++) {
    const reach = (sds) => rounds.map((round) => round.outline[2 * axis] + sds * round.outline[2 * axis + 1]);
    plotFan(
      view.card(
        `Forecasts and outcomes, dimension ${axis + 1}`,
        "Most outcomes should fall in the inner band, and nearly all in the outer one.",
        axes % 2 ? "wide" : "",
      ),
      {
        targets: view.targets.slice(-FAN_ROUNDS),
        yLabel: "Outcome",
        ranges: [2, 1].map((sds) => ({ label: `±${sds} sd`, lower: reach(-sds), upper: reach(sds) })),
        over: [
          { label: "mean", colour: theme("accent"), values: reach(0) },
          dots(
            "outcome",
            rounds.map((round) => outcomes.get(round.target)?.[axis] ?? null),
          ),
        ],
      },
    );
  }
  drawMeans(
    view.card(
      "The latest pool over its members",
      "Dots are the members' means. The cross spans two standard deviations of the pool each way.",
    ),
    latestMembers(view).map((member) => ({ ...member, mean: member.sketch })),
    latest.mean,
    latest.sd,
  );
}

function showLabels(view, outcomes) {
  const rounds = view.track.pooled.slice(-FAN_ROUNDS);
  const labels = [...new Set(rounds.flatMap((round) => round.labels))].sort(byName);
  const labelColour = colourBook(labels);
  const chance = (round, label) => round.outline[round.labels.indexOf(label)] ?? 0;
  const middleOf = (round, label) => {
    const at = labels.indexOf(label);
    return at < 0
      ? null
      : labels.slice(0, at).reduce((sum, lower) => sum + chance(round, lower), chance(round, label) / 2);
  };
  plotStack(
    view.card(
      "Forecasts and outcomes",
      "Each band is a label's probability. The dot marks the label that came true, which should usually be a wide one.",
      "wide",
    ),
    {
      targets: view.targets.slice(-FAN_ROUNDS),
      yLabel: "Probability",
      range: [0, 1],
      layers: labels.map((label) => ({
        label,
        colour: labelColour(label),
        values: rounds.map((round) => chance(round, label)),
      })),
      overlay: [
        dots(
          "outcome",
          rounds.map((round) => middleOf(round, outcomes.get(round.target))),
        ),
      ],
    },
  );
  const newest = rounds.at(-1);
  drawHeat(
    view.card(
      "The latest pool over its members",
      "Each row is one forecast's probabilities; a stronger colour is likelier.",
    ),
    [
      { label: "pool", colour: theme("ink"), values: newest.outline },
      ...latestMembers(view).map((member) => ({ ...member, values: member.sketch })),
    ],
    newest.labels.map((label) => ({ label })),
    percent,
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

function showWeights({ track, card, targets, names, colourOf }) {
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
