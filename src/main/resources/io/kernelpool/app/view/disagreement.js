// Where the members disagree now, and who causes it.

const disagreementPage = {
  tab: "disagreement",
  load: (source, search, limit) =>
    Promise.all([source.disagreements("", 1), source.disagreements(search, limit), source.members()]),

  show(layout, [all, found, members], source) {
    if (all.total === 0) return layout.above.append(noForecasts(source));
    const causes = members.members
      .filter((member) => member.mainCause > 0)
      .sort((a, b) => b.mainCause - a.mainCause)
      .slice(0, FEW);
    layout.above.append(
      el(
        "div",
        { class: "grid" },
        card(
          "Where do the members disagree now?",
          null,
          disagreementAnswer(all),
          stats([
            ["Alerts", all.raised.toLocaleString("en")],
            ["Over the 90th percentile", all.unusual.toLocaleString("en")],
            ["Tracks", all.total.toLocaleString("en")],
          ]),
          el(
            "p",
            { class: "soft" },
            "Each track's newest round is set against its own window, under equal weights. About one track in ten is over its 90th percentile by chance; an alert needs four times that level. Usual is the window's median.",
          ),
        ),
        card(
          "Who causes it?",
          "The members that are furthest from the pool on the most tracks.",
          causes.length > 0
            ? briefList(
                causes.map((member) => [
                  memberLink(member.member),
                  [
                    counted(member.mainCause, "track"),
                    el("span", { class: "soft optional" }, ` · mean share ${wholePercent(member.disagreementShare)}`),
                  ],
                ]),
              )
            : soft("This needs a round in which three or more members differ."),
        ),
      ),
    );
    layout.offerSearch("Tracks", `${found.total.toLocaleString("en")} in all, the most unusual first.`);
    layout.below.append(layout.list(found, disagreementTable(found.tracks)));
  },
};

function disagreementAnswer({ total, raised, unusual }) {
  if (raised > 0) return answer(`Far more than usual on ${counted(raised, "track")}`, "action");
  return unusual > 0
    ? answer(`Higher than usual on ${unusual.toLocaleString("en")} of ${counted(total, "track")}`)
    : answer("No track stands out", "good");
}

function disagreementCard(disagreements) {
  return card(
    "Where do the members disagree now?",
    null,
    disagreementAnswer(disagreements),
    briefList(
      disagreements.tracks.map((track) => [
        trackLink(track),
        [sparkBars(track), el("span", { class: "times" }, timesUsual(track))],
        track.causes
          .slice(0, 1)
          .map(({ member, share }) => el("span", { class: "one-line" }, `${wholePercent(share)} `, memberLink(member))),
      ]),
    ),
    el("p", { class: "more" }, linkTo({ page: "disagreement" }, "All disagreement →")),
  );
}

function disagreementTable(tracks) {
  return table(
    [
      { title: "Track", of: (track) => [trackLink(track), " ", track.raised ? tag("alert", "action") : null] },
      { title: "Recent rounds", class: "optional", of: sparkBars },
      numberColumn(
        "Percentile",
        (track) => (isKnown(track.percentile) ? track.percentile.toFixed(0) : "–"),
        "optional",
      ),
      numberColumn("Now", timesUsual),
      numberColumn("Disagreement", (track) => figure(track.disagreement, 3), "optional"),
      numberColumn("Window", (track) => String(track.window), "optional"),
      { title: "Main causes", class: "causes", of: (track) => causeList(track.causes) },
    ],
    tracks,
  );
}

function causeList(causes) {
  return causes.map(({ member, share }) =>
    el("span", { class: "cause" }, memberLink(member), soft(` ${wholePercent(share)}`)),
  );
}

function timesUsual({ disagreement, median }) {
  return median > 0 && disagreement < 1e6 * median
    ? `${(disagreement / median).toFixed(disagreement < 10 * median ? 1 : 0)}× usual`
    : "–";
}

function ordinal(percentile) {
  if (!isKnown(percentile)) return "–";
  const whole = Math.round(percentile);
  const endings = { one: "st", two: "nd", few: "rd", other: "th" };
  return `${whole}${endings[new Intl.PluralRules("en", { type: "ordinal" }).select(whole)]} pct.`;
}

function sparkBars({ recent, raised }) {
  const [pitch, height, slots] = [3, 22, 24];
  const most = Math.max(...recent) || 1;
  const colourOf = (index) => (index < recent.length - 1 ? faded(theme("soft"), 0.45) : theme(raised ? "bad" : "warm"));
  return svg(
    "svg",
    { class: "spark", width: pitch * slots, height, role: "img", "aria-label": "Disagreement in recent rounds" },
    recent.map((value, index) => {
      const length = Math.max(1, (height * value) / most);
      const x = pitch * (slots - recent.length + index);
      return svg("rect", { x, y: height - length, width: pitch - 0.7, height: length, fill: colourOf(index) });
    }),
  );
}
