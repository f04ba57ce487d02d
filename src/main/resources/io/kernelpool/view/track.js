// The page of one track.

const SCHEME_COLOURS = colourBook([
  "dynamic",
  "auto",
  "static",
  "adjusted",
  "rescaled",
  "online",
  "quantile",
  "deepest",
]);
const memberColours = new Map();
const FAN_ROUNDS = 250;

function showTrack(main, track, summary) {
  const key = JSON.stringify([track.series, track.horizon]);
  const names = [...new Set(track.pooled.flatMap((round) => round.members))].sort(byName);
  if (!memberColours.has(key)) memberColours.set(key, colourBook(names));

  const grid = el("div", { class: "grid" });
  main.replaceChildren(
    el("a", { href: "#" }, "← All tracks"),
    el("h1", {}, track.series, el("span", { class: "soft" }, ` at horizon ${track.horizon}`)),
    headline(track),
    grid,
  );
  const card = (title, how, width = "") => {
    const body = el("div");
    grid.append(el("section", { class: `card ${width}` }, el("h2", {}, title), el("p", { class: "how" }, how), body));
    return body;
  };
  const view = {
    track,
    names,
    card,
    colourOf: memberColours.get(key),
    targets: track.pooled.map((round) => round.target),
  };
  if (track.raised.length > 0)
    card("Needs attention", "These conditions hold now.", "wide").append(alertList(track.raised));
  if (track.latest) {
    const outcomes = new Map(track.settled.map((round) => [round.target, round.value]));
    const showForecasts = track.latest.quantiles ? showNumbers : track.latest.mean ? showVectors : showLabels;
    showForecasts(view, outcomes);
    for (const show of [showDivergences, showEntropy, showWeights, showLeads, showCalibration]) show(view);
  }
  card("Alert history", "Each condition is raised once and cleared once. Newest first.", "wide").append(
    track.alerts.length > 0 ? alertList(track.alerts) : el("span", { class: "soft" }, "No alerts so far."),
  );
  if (summary) showSummary(card, summary);
}

function headline({ latest, rounds }) {
  if (!latest) return null;
  const shares = Object.entries(latest.shares)
    .filter(([, share]) => share >= 0.005)
    .map(([scheme, share]) => `${Math.round(100 * share)}% ${scheme}`);
  const stats = [
    ["Latest target", latest.target],
    ["Published scheme", latest.scheme],
    ["Members", latest.members.length + (latest.missing.length ? ` (${latest.missing.length} missing)` : "")],
    [`Entropy (${latest.scoringRule})`, figure(latest.entropy)],
    ["Disagreement's share", disagreementShare(latest)],
    ["Rounds settled", rounds],
  ];
  return el(
    "div",
    {},
    el(
      "div",
      { class: "stats" },
      stats.map(([label, value]) => el("div", {}, el("span", { class: "soft" }, label), el("b", {}, String(value)))),
    ),
    shares.length > 0 ? el("p", { class: "soft" }, `auto is now ${shares.join(", ")}.`) : null,
    latest.notes.map((note) => el("p", { class: "soft" }, note)),
  );
}

function disagreementShare(pool) {
  return percent(pool.disagreement / (pool.memberEntropy + pool.disagreement));
}

function alertList(alerts) {
  return el(
    "ul",
    { class: "alerts" },
    alerts.map((alert) =>
      el(
        "li",
        {},
        el("span", { class: `tag ${alert.state}` }, alert.state === "raised" ? alert.kind : `${alert.kind} cleared`),
        el("span", { class: "soft" }, `${alert.target} `),
        alert.message,
      ),
    ),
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
  plotFan(
    view.card(
      "Forecasts and outcomes",
      "Of a calibrated forecast's outcomes, half fall in the inner band and nine in ten in the outer one.",
      "wide",
    ),
    {
      targets: view.targets.slice(-FAN_ROUNDS),
      yLabel: "Outcome",
      outcomes: rounds.map((round) => outcomes.get(round.target) ?? null),
      ranges: [
        { label: "90% range", lower: level(0), upper: level(4) },
        { label: "50% range", lower: level(1), upper: level(3) },
      ],
      centre: { label: "median", values: level(2) },
    },
  );
  const members = latestMembers(view).map((member) => ({ ...member, quantiles: member.sketch }));
  drawIntervals(
    view.card("The latest pool over its members", "Boxes hold the middle half of each forecast, and lines 90% of it."),
    [{ label: "pool", colour: theme("ink"), quantiles: rounds.at(-1).outline }, ...members],
    "Outcome",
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
        outcomes: rounds.map((round) => outcomes.get(round.target)?.[axis] ?? null),
        ranges: [2, 1].map((sds) => ({ label: `±${sds} sd`, lower: reach(-sds), upper: reach(sds) })),
        centre: { label: "mean", values: reach(0) },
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
  drawHeat(
    view.card(
      "Who disagrees with whom",
      "The divergence of each pair in the latest round; a stronger colour is further apart. Columns follow the rows' colours.",
    ),
    members.map((row) => ({ ...row, values: members.map((column) => divergences[row.index][column.index]) })),
    members,
    (value) => figure(value, 2),
  );
}

function showEntropy({ track, card, targets }) {
  plotStack(
    card(
      "Where the uncertainty comes from",
      "The members' own uncertainty, with their disagreement on top; together, a linear pool's entropy.",
    ),
    {
      targets,
      yLabel: "Entropy",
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
  const reading = ordered
    ? "A hump is underconfident, a U overconfident, a slope biased."
    : "Rising bars are overconfident, falling ones underconfident.";
  const body = card(
    "Calibration (PIT histogram)",
    `Calibrated bars stay about level, mostly in the grey band. ${reading}`,
  );
  if (track.pitCounts.some((count) => count > 0)) {
    drawHistogram(
      body,
      track.pitCounts,
      ordered ? "Forecast probability below the outcome" : "The outcome's rank, from most to least expected",
    );
  } else {
    body.append(el("span", { class: "soft" }, "This needs a settled round whose forecast has a spread."));
  }
}

function showSummary(card, summary) {
  const number = (title, of) => ({ title, class: "number", of });
  card("Members", "Contribution is how much worse the equal pool would score without the member.", "wide").append(
    table(
      [
        { title: "Member", of: ([name]) => name },
        number("Mean score", ([, member]) => figure(member.meanScore)),
        number("Rounds", ([, member]) => String(member.rounds)),
        number("Mean weight", ([, member]) => percent(member.meanWeight)),
        number("Contribution", ([, member]) => figure(member.contribution, 2)),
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
        number("Mean score", ([, scheme]) => figure(scheme.meanScore)),
        number("Diebold–Mariano against equal", ([name]) => figure(summary.dieboldMariano[`equal-${name}`], 3)),
        number("Entropy test", ([, scheme]) => figure(scheme.entropyTest, 3)),
      ],
      Object.entries(summary.schemes),
    ),
    el("p", { class: "recommendation" }, summary.recommendation.text),
  );
}
