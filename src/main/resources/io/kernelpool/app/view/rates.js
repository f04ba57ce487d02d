// A price series as a desk reads it, and value at risk for any series.

const rateOf = (round, change) => round.lastPrice * Math.exp(change / 100);
const rateText = (rate) => (isKnown(rate) ? rate.toPrecision(rate < 10 ? 5 : 6) : "–");
const confidenceText = (tail) => `${figure(100 * tail.confidence)}%`;
const strictestTail = (round) => round.risk?.reduce((a, b) => (b.confidence > a.confidence ? b : a));

function isBreach(tail, outcome) {
  return isKnown(tail) && isKnown(outcome) && (outcome < tail.lowerQuantile || outcome > tail.upperQuantile);
}

// The value at risk each way and its breaches, in whatever units `convert` gives.
function riskLines(rounds, outcomeOf, convert) {
  const tail = rounds.map(strictestTail).findLast(isKnown);
  if (!tail) return [];
  const along = (pick) =>
    rounds.map((round) => {
      const value = round.risk ? pick(strictestTail(round), outcomeOf(round)) : null;
      return isKnown(value) ? convert(round, value) : null;
    });
  const [colour, style] = [theme("warm"), { dash: [3, 3], width: 1 }];
  return [
    {
      label: `${confidenceText(tail)} value at risk`,
      colour: faded(colour, 0.7),
      style,
      values: along((own) => own.lowerQuantile),
    },
    { label: "to", colour: faded(colour, 0.7), style, values: along((own) => own.upperQuantile), unlisted: true },
    {
      label: "breach",
      colour,
      values: along((own, outcome) => (isBreach(own, outcome) ? outcome : null)),
      style: { paths: () => null, points: { show: true, size: 10, width: 2, fill: faded(colour, 0.35) } },
    },
  ];
}

function showRates({ track, card }, outcomes) {
  const body = card(
    "The rate and its forecast",
    "Each bar's close, against the range that was forecast for it. The fan on the right is what lies ahead.",
    "wide",
  );
  const past = track.pooled
    .filter((round) => isKnown(round.lastPrice) && outcomes.has(round.target))
    .slice(-Math.max(40, Math.floor(body.clientWidth / 8)));
  const newest = Math.max(...track.ahead.map(({ round }) => round.issuedAt));
  const ahead = track.ahead.filter(({ round }) => round.issuedAt === newest && !outcomes.has(round.target));
  const rounds = [...past, ...ahead.map(({ round }) => round)];
  if (rounds.length === 0) return body.append(soft("This needs a settled round."));
  const outcomeOf = (round) => outcomes.get(round.target);
  const level = (index) => rounds.map((round) => rateOf(round, round.outline[index]));
  const closes = rounds.map((round, index) => (index < past.length ? rateOf(round, outcomeOf(round)) : null));
  // The fan ahead gets a tenth of the width, however few bars it covers.
  const stretch = Math.max(1, past.length / 10 / (ahead.at(-1)?.horizon ?? 1));
  plotFan(body, {
    targets: rounds.map((round) => round.target),
    places: [...past.keys(), ...ahead.map(({ horizon }) => past.length - 1 + stretch * horizon)],
    yLabel: "Rate",
    digits: 6,
    ranges: [
      { label: "90% range", lower: level(0), upper: level(4) },
      { label: "50% range", lower: level(1), upper: level(3) },
    ],
    over: [{ label: "close", colour: theme("ink"), values: closes }, ...riskLines(rounds, outcomeOf, rateOf)],
  });
  if (ahead.length > 0) showAhead(card, ahead);
}

function showAhead(card, ahead) {
  const rate = (title, pick, more) => numberColumn(title, ({ round }) => rateText(rateOf(round, pick(round))), more);
  const tail = ahead.every(({ round }) => round.risk) ? strictestTail(ahead[0].round) : null;
  const risk = (title, field, more) => (tail ? [rate(title, (round) => strictestTail(round)[field], more)] : []);
  const atRisk = tail && `${confidenceText(tail)} VaR`;
  card("Ahead", `Rates forecast from the last close, ${rateText(ahead[0].round.lastPrice)}.`, "wide").append(
    table(
      [
        numberColumn("Bars", ({ horizon }) => String(horizon), "slim"),
        { title: "Target", class: "optional", of: ({ round }) => targetText(round.target) },
        ...risk("Shortfall ↓", "lowerShortfall", "optional"),
        ...risk(`${atRisk} ↓`, "lowerQuantile"),
        rate("5%", (round) => round.outline[0], tail ? "optional" : ""),
        rate("Median", (round) => round.outline[2]),
        rate("95%", (round) => round.outline[4], tail ? "optional" : ""),
        ...risk(`${atRisk} ↑`, "upperQuantile"),
        ...risk("Shortfall ↑", "upperShortfall", "optional"),
      ],
      ahead,
    ),
  );
}

// A backtest's summary has every round and the tests; live, the rounds on the board are counted.
function showBreaches({ track, card, summary }, outcomes) {
  const rounds = track.pooled.filter((round) => round.risk && outcomes.has(round.target));
  if (rounds.length === 0) return;
  const tested = summary?.risk?.length > 0;
  const rows = tested
    ? summary.risk
    : rounds.at(-1).risk.map(({ confidence }) => breachShares(rounds, outcomes, confidence));
  const share = (value) => (isKnown(value) ? `${(100 * value).toFixed(2)}%` : "–");
  const tests = (title, name) =>
    numberColumn(
      `${title} p ↓ / ↑`,
      (row) => `${figure(row[`lower${name}`], 2)} / ${figure(row[`upper${name}`], 2)}`,
      "optional",
    );
  card(
    `Breaches over ${counted(tested ? summary.rounds : rounds.length, "round")}`,
    tested
      ? "A small p-value says that breaches are too many or too few (Kupiec), or come in runs (Christoffersen)."
      : null,
    "wide",
  ).append(
    table(
      [
        { title: "Confidence", of: confidenceText },
        numberColumn("Expected", (row) => share(1 - row.confidence)),
        numberColumn("Below", (row) => share(row.lowerBreaches)),
        numberColumn("Above", (row) => share(row.upperBreaches)),
        ...(tested ? [tests("Kupiec", "Kupiec"), tests("Christoffersen", "Christoffersen")] : []),
      ],
      rows,
    ),
  );
}

function breachShares(rounds, outcomes, confidence) {
  const pairs = rounds
    .map((round) => [round.risk.find((tail) => tail.confidence === confidence), outcomes.get(round.target)])
    .filter(([tail]) => tail);
  return {
    confidence,
    lowerBreaches: pairs.filter(([tail, outcome]) => outcome < tail.lowerQuantile).length / pairs.length,
    upperBreaches: pairs.filter(([tail, outcome]) => outcome > tail.upperQuantile).length / pairs.length,
  };
}
