package io.kernelpool.engine;

/** The engine's parts for one series. Each is built from those before it, so calls run one way. */
record SeriesParts(
    Series series,
    Bars bars,
    Publisher publisher,
    WaitingRoom outcomes,
    Intake intake,
    Settler settler,
    PriceRounds priceRounds,
    Retirement retirement,
    RuleChange ruleChange) {
  static SeriesParts of(Series series) {
    Tracks tracks = new Tracks(series);
    BarTargets targets = new BarTargets(series);
    DisagreementAlerts disagreement = new DisagreementAlerts(series, tracks);
    Alerts alerts = new Alerts(series, tracks, new RivalAlerts(series), disagreement);
    Publisher publisher = new Publisher(series, tracks, targets, disagreement);
    OutcomeSpelling spelling = new OutcomeSpelling(series, tracks);
    Admission admission = new Admission(series, spelling, targets);
    WaitingRoom outcomes = new WaitingRoom(series, admission);
    Intake intake = new Intake(series, admission, outcomes, publisher);
    Retirement retirement = new Retirement(series, tracks, alerts, outcomes, publisher);
    return new SeriesParts(
        series,
        new Bars(series),
        publisher,
        outcomes,
        intake,
        new Settler(series, tracks, spelling, outcomes, publisher, alerts),
        new PriceRounds(series, targets, intake, outcomes, publisher),
        retirement,
        new RuleChange(series, admission, retirement));
  }
}
