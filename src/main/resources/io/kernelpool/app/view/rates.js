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
    marks: namesByTarget(track),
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

const LIGHT_TAGS = { green: "good", amber: "warm", red: "action" };
const MOST_BREACHES_LISTED = 50;

// A backtest's summary has every round and the p-values; live, the rounds on the board are counted.
function showBreaches({ track, card, summary }) {
  if (!track.risk) return;
  const whole = summary?.risk?.length > 0;
  const rows = whole ? summary.risk : track.risk;
  const overlapping = whole ? rows[0].overlapping : track.horizon > 1;
  const tested = whole && !overlapping;
  const share = (value) => `${(100 * value).toFixed(2)}%`;
  const light = (colour) => el("span", { class: `tag ${LIGHT_TAGS[colour]}` }, colour);
  const sides = (title, name) =>
    numberColumn(
      `${title} ↓ / ↑`,
      (row) => `${figure(row[`lower${name}`], 2)} / ${figure(row[`upper${name}`], 2)}`,
      "optional",
    );
  const how = [
    "The lights are Basel's, over the last 250 rounds. A Z2 below 0 says that the shortfall was understated.",
    tested
      ? "A small p-value says that breaches are too many or too few (Kupiec), or come in runs (Christoffersen)."
      : "",
    overlapping ? "These rounds overlap, so breaches come in runs and the lights change too readily." : "",
  ];
  card(`Breaches over ${counted(whole ? summary.rounds : rows[0].rounds, "round")}`, how.join(" "), "wide").append(
    table(
      [
        { title: "Confidence", of: confidenceText },
        numberColumn("Expected", (row) => share(1 - row.confidence), "optional"),
        numberColumn("Below", (row) => el("span", {}, `${share(row.lowerBreaches)} `, light(row.lowerLight))),
        numberColumn("Above", (row) => el("span", {}, `${share(row.upperBreaches)} `, light(row.upperLight))),
        sides("Z2", "ShortfallTest"),
        ...(tested ? [sides("Kupiec p", "Kupiec"), sides("Christoffersen p", "Christoffersen")] : []),
      ],
      rows,
    ),
  );
  listBreaches(track, card);
}

function listBreaches(track, card) {
  const strictest = strictestTail(track);
  if (strictest.breaches.length === 0) return;
  const names = namesByTarget(track);
  card(
    `The ${confidenceText(strictest)} breaches of the last ${counted(Math.min(250, strictest.rounds), "round")}`,
    strictest.breaches.length > MOST_BREACHES_LISTED ? `The newest ${MOST_BREACHES_LISTED}.` : "Newest first.",
    "wide",
  ).append(
    table(
      [
        { title: "Target", of: ({ target }) => targetText(target) },
        numberColumn("Outcome", ({ outcome }) => figure(outcome)),
        numberColumn("Value at risk", ({ quantile }) => figure(quantile)),
        numberColumn("Shortfall", ({ shortfall }) => figure(shortfall), "optional"),
        ...(names.size > 0 ? [{ title: "Announced", of: ({ target }) => names.get(target) ?? "" }] : []),
      ],
      strictest.breaches.slice(0, MOST_BREACHES_LISTED),
    ),
  );
}

function namesByTarget({ announcements = [] }) {
  const names = new Map();
  for (const { target, name } of announcements)
    names.set(target, names.has(target) ? `${names.get(target)}, ${name}` : name);
  return names;
}

function showAnnouncements({ track, card }, outcomes) {
  if (!track.announcements) return;
  const past = track.announcements.filter((each) => !each.coming).slice(-10);
  const coming = track.announcements.filter((each) => each.coming);
  const status = ({ coming, target }) =>
    coming ? el("span", { class: "tag warm" }, "coming") : figure(outcomes.get(target));
  card("Announcements", coming.length > 0 ? null : "The calendar has no more for this series.", "wide").append(
    table(
      [
        { title: "Time (UTC)", of: ({ at }) => targetText(at) },
        { title: "Name", of: ({ name }) => name },
        numberColumn("Return (%)", status),
      ],
      [...past, ...coming],
    ),
  );
}
