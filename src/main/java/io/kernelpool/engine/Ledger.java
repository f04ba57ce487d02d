package io.kernelpool.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.kernelpool.distribution.RefusedException;
import io.kernelpool.distribution.Shape;
import io.kernelpool.event.Event;
import io.kernelpool.event.Forecast;
import io.kernelpool.event.Rejected;
import io.kernelpool.event.Result;
import io.kernelpool.event.RoundId;
import io.kernelpool.pool.PoolSettings;
import io.kernelpool.pool.RoundCombiner;
import io.kernelpool.pool.WeightSolver;
import io.kernelpool.state.Head;
import io.kernelpool.state.OpenRound;
import io.kernelpool.state.Tables;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What every part of one series' engine shares: its settings, tables, head and output. */
final class Ledger {
  private final String series;
  private final PoolSettings settings;
  private final Tables tables;
  private final Distributions distributions;
  private final WeightSolver solver;
  private final Consumer<Result> out;
  private final String signature;
  private final boolean stored;
  private Head head;
  private boolean dirty;
  private @Nullable RoundCombiner pooler;

  Ledger(
      String series,
      PoolSettings settings,
      Tables tables,
      WeightSolver solver,
      Consumer<Result> out) {
    this.series = series;
    this.settings = settings;
    this.tables = tables;
    this.distributions = new Distributions(tables.distributions());
    this.solver = solver;
    this.out = out;
    Head found = tables.head().get(0);
    stored = found != null;
    head = found != null ? found : Head.EMPTY;
    Shape shape = head.shape();
    signature = shape == null ? "" : signatureFor(shape);
  }

  /** Stands for every setting that changes a stored score, entropy or divergence. */
  private String signatureFor(Shape shape) {
    String full = settings.score().rule(shape).signature() + settings.bounds();
    return UUID.nameUUIDFromBytes(full.getBytes(UTF_8)).toString();
  }

  PoolSettings settings() {
    return settings;
  }

  Tables tables() {
    return tables;
  }

  WeightSolver solver() {
    return solver;
  }

  /** Whether the series had any state when it was opened. */
  boolean wasStored() {
    return stored;
  }

  boolean ruleChanged() {
    return !head.signature().equals(signature);
  }

  Head head() {
    return head;
  }

  void setHead(Head next) {
    head = next;
    dirty = true;
  }

  /** Fixes the series' shape under today's rule, or leaves it to the next forecast. */
  void setShape(@Nullable Shape shape) {
    pooler = null;
    setHead(head.withRule(shape, shape == null ? "" : signatureFor(shape)));
  }

  void advanceTo(Forecast forecast) {
    if (head.shape() == null) {
      setShape(forecast.distribution().shape());
    }
    setHead(head.withForecastAt(forecast.issuedAt()));
  }

  long takeSerial() {
    long serial = head.nextSerial();
    setHead(head.withSerialTaken());
    return serial;
  }

  void save() {
    if (dirty) {
      tables.head().put(0, head);
      dirty = false;
    }
  }

  /** Available once a forecast has fixed the shape. */
  RoundCombiner pooler() {
    if (pooler == null) {
      pooler = new RoundCombiner(settings, requireNonNull(head.shape()), solver);
    }
    return pooler;
  }

  Distributions distributions() {
    return distributions;
  }

  /** A forecast of an open round, as it was sent. */
  Forecast forecast(OpenRound.Key round, OpenRound.Entry entry) {
    return new Forecast(
        series,
        round.target(),
        round.horizon(),
        entry.member(),
        entry.issuedAt(),
        entry.timeGiven(),
        distributions.get(entry.filed()),
        entry.origin());
  }

  RoundId roundId(int horizon, String target) {
    return new RoundId(series, horizon, target);
  }

  void emit(Result result) {
    out.accept(result);
  }

  void reject(Event event, RefusedException refusal) {
    emit(Rejected.of(event, refusal));
  }

  /** Runs a check that changes nothing, and rejects the event if it refuses. */
  boolean admits(Event event, Runnable check) {
    try {
      check.run();
      return true;
    } catch (RefusedException refusal) {
      reject(event, refusal);
      return false;
    }
  }
}
