package io.kernelpool.engine;

import io.kernelpool.engine.alerts.Alerts;
import io.kernelpool.engine.alerts.DisagreementAlerts;
import io.kernelpool.engine.alerts.FeedAlerts;
import io.kernelpool.engine.alerts.LeakAlerts;
import io.kernelpool.engine.alerts.RiskAlerts;
import io.kernelpool.engine.alerts.RivalAlerts;
import io.kernelpool.engine.rounds.Admission;
import io.kernelpool.engine.rounds.BarTargets;
import io.kernelpool.engine.rounds.Bars;
import io.kernelpool.engine.rounds.ForecastIntake;
import io.kernelpool.engine.rounds.OutcomeSpelling;
import io.kernelpool.engine.rounds.PriceRounds;
import io.kernelpool.engine.rounds.Publisher;
import io.kernelpool.engine.rounds.Retirement;
import io.kernelpool.engine.rounds.RuleChange;
import io.kernelpool.engine.rounds.Settler;
import io.kernelpool.engine.rounds.WaitingRoom;
import io.kernelpool.engine.series.Series;
import io.kernelpool.engine.series.Tracks;

/** The engine's parts for one series. Each is built from those before it, so calls run one way. */
record SeriesParts(
    Series series,
    Bars bars,
    Publisher publisher,
    Admission admission,
    WaitingRoom outcomes,
    ForecastIntake intake,
    Settler settler,
    PriceRounds priceRounds,
    Retirement retirement,
    RuleChange ruleChange) {
  static SeriesParts of(Series series) {
    Tracks tracks = new Tracks(series);
    BarTargets targets = new BarTargets(series);
    DisagreementAlerts disagreement = new DisagreementAlerts(series, tracks);
    Alerts alerts =
        new Alerts(
            series,
            tracks,
            new RivalAlerts(series),
            new LeakAlerts(series),
            new RiskAlerts(series),
            disagreement);
    Publisher publisher = new Publisher(series, tracks, targets, disagreement);
    OutcomeSpelling spelling = new OutcomeSpelling(series, tracks);
    Admission admission = new Admission(series, spelling, targets);
    WaitingRoom outcomes = new WaitingRoom(series, admission);
    ForecastIntake intake = new ForecastIntake(series, admission, outcomes, publisher);
    FeedAlerts feedAlerts = new FeedAlerts(series);
    Retirement retirement = new Retirement(series, tracks, alerts, feedAlerts, outcomes, publisher);
    return new SeriesParts(
        series,
        new Bars(series),
        publisher,
        admission,
        outcomes,
        intake,
        new Settler(series, tracks, targets, spelling, outcomes, publisher, alerts),
        new PriceRounds(series, targets, intake, outcomes, publisher, feedAlerts),
        retirement,
        new RuleChange(series, admission, retirement));
  }
}
