// A track's forecasts beside its outcomes: for numbers, vectors and labels.

const FAN_ROUNDS = 250;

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
      marks: namesByTarget(view.track),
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
