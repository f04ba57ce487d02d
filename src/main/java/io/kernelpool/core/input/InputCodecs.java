package io.kernelpool.core.input;

import io.kernelpool.core.bytes.ByteReader;
import io.kernelpool.core.bytes.ByteWriter;
import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Histogram;
import io.kernelpool.core.distribution.Mixture;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Quantiles;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.StudentT;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.value.Value;

/** The layouts of events, in stores, on the internal topic and in a sort's spill files. */
public final class InputCodecs {

  public static final Codec<Value> VALUE =
      new Codec<>(InputCodecs::writeValue, InputCodecs::readValue);

  public static final Codec<Distribution> DISTRIBUTION =
      new Codec<>(InputCodecs::writeDistribution, InputCodecs::readDistribution);

  public static final Codec<Origin> ORIGIN =
      new Codec<>(
          (out, origin) -> {
            if (origin instanceof Origin.Topic topic) {
              out.putFlag(true)
                  .putText(topic.topic())
                  .putInt(topic.partition())
                  .putLong(topic.offset());
            } else if (origin instanceof Origin.Line line) {
              out.putFlag(false).putText(line.file()).putLong(line.line());
            }
          },
          in ->
              in.getFlag()
                  ? new Origin.Topic(in.getText(), in.getInt(), in.getLong())
                  : new Origin.Line(in.getText(), in.getLong()));

  private static final Codec<Forecast> FORECAST =
      new Codec<>(
          (out, forecast) ->
              out.putText(forecast.series())
                  .putText(forecast.target())
                  .putInt(forecast.horizon())
                  .putText(forecast.member())
                  .putLong(forecast.issuedAt())
                  .putFlag(forecast.timeGiven())
                  .put(DISTRIBUTION, forecast.distribution())
                  .put(ORIGIN, forecast.origin()),
          in ->
              new Forecast(
                  in.getText(),
                  in.getText(),
                  in.getInt(),
                  in.getText(),
                  in.getLong(),
                  in.getFlag(),
                  in.get(DISTRIBUTION),
                  in.get(ORIGIN)));

  public static final Codec<Outcome> OUTCOME =
      new Codec<>(
          (out, outcome) ->
              out.putText(outcome.series())
                  .putText(outcome.target())
                  .putNullable(Codec.INT, outcome.horizon())
                  .putLong(outcome.observedAt())
                  .put(VALUE, outcome.value())
                  .put(ORIGIN, outcome.origin()),
          in ->
              new Outcome(
                  in.getText(),
                  in.getText(),
                  in.getNullable(Codec.INT),
                  in.getLong(),
                  in.get(VALUE),
                  in.get(ORIGIN)));

  private static final int AFTER_GAP = 1;
  private static final int QUOTED = 2;
  private static final int WITH_EXTREMES = 4;

  public static final Codec<Tick> TICK = new Codec<>(InputCodecs::writeTick, InputCodecs::readTick);

  public static final Codec<Input> INPUT =
      new Codec<>(
          (out, input) -> {
            if (input instanceof Forecast forecast) {
              out.putByte('f').put(FORECAST, forecast);
            } else if (input instanceof Outcome outcome) {
              out.putByte('o').put(OUTCOME, outcome);
            } else {
              out.putByte('t').put(TICK, (Tick) input);
            }
          },
          in ->
              switch (in.getByte()) {
                case 'f' -> in.get(FORECAST);
                case 'o' -> in.get(OUTCOME);
                case 't' -> in.get(TICK);
                default -> throw new IllegalStateException("A stored event is of an unknown kind");
              });

  private InputCodecs() {}

  /**
   * Equal for repeats of one event at one target, wherever they came from. Fingerprints are stored,
   * so the layouts that they hash must never change, or old repeats would look new.
   */
  public static long fingerprint(Event event) {
    return ByteWriter.hashOf(out -> writeContent(out, event));
  }

  public static long fingerprint(Value value) {
    return ByteWriter.hashOf(out -> writeValue(out, value));
  }

  private static void writeContent(ByteWriter out, Event event) {
    if (event instanceof Forecast forecast) {
      out.putByte('f')
          .putInt(forecast.horizon())
          .putText(forecast.member())
          .putNullable(Codec.LONG, forecast.timeGiven() ? forecast.issuedAt() : null)
          .put(DISTRIBUTION, forecast.distribution());
    } else if (event instanceof Outcome outcome) {
      out.putByte('o')
          .putNullable(Codec.INT, outcome.horizon())
          .putLong(outcome.observedAt())
          .put(VALUE, outcome.value());
    }
  }

  private static void writeTick(ByteWriter out, Tick tick) {
    Quote quote = tick.quote();
    Extremes extremes = tick.extremes();
    out.putText(tick.series())
        .putLong(tick.time())
        .putDouble(tick.price())
        .putByte(
            (tick.afterGap() ? AFTER_GAP : 0)
                | (quote == null ? 0 : QUOTED)
                | (extremes == null ? 0 : WITH_EXTREMES));
    if (quote != null) {
      out.putDouble(quote.bid()).putDouble(quote.ask());
    }
    if (extremes != null) {
      out.putDouble(extremes.high()).putDouble(extremes.low());
    }
    out.put(ORIGIN, tick.origin());
  }

  private static Tick readTick(ByteReader in) {
    String series = in.getText();
    long time = in.getLong();
    double price = in.getDouble();
    int flags = in.getByte();
    Quote quote = (flags & QUOTED) == 0 ? null : new Quote(in.getDouble(), in.getDouble());
    Extremes extremes =
        (flags & WITH_EXTREMES) == 0 ? null : new Extremes(in.getDouble(), in.getDouble());
    return new Tick(
        series, time, price, quote, extremes, (flags & AFTER_GAP) != 0, in.get(ORIGIN), null);
  }

  private static void writeValue(ByteWriter out, Value value) {
    if (value instanceof Value.Scalar scalar) {
      out.putByte('s').putDouble(scalar.number());
    } else if (value instanceof Value.Label label) {
      out.putByte('l').putText(label.label());
    } else {
      out.putByte('v').putDoubles(value.toArray());
    }
  }

  private static Value readValue(ByteReader in) {
    return switch (in.getByte()) {
      case 's' -> new Value.Scalar(in.getDouble());
      case 'l' -> new Value.Label(in.getText());
      case 'v' -> Value.Vector.of(in.getDoubles());
      default -> throw new IllegalStateException("A stored outcome is of an unknown kind");
    };
  }

  private static void writeDistribution(ByteWriter out, Distribution distribution) {
    if (distribution instanceof Normal normal) {
      out.putByte('n').putDouble(normal.mean()).putDouble(normal.sd());
    } else if (distribution instanceof StudentT t) {
      out.putByte('t').putDouble(t.df()).putDouble(t.mean()).putDouble(t.scale());
    } else if (distribution instanceof Mixture mixture && mixture.allNormal()) {
      out.putByte('m')
          .putDoubles(mixture.weights())
          .putDoubles(mixture.means())
          .putDoubles(mixture.sds());
    } else if (distribution instanceof Sample sample) {
      out.putByte('s').putDoubles(sample.sharedDraws()).putDoubles(sample.weights());
    } else if (distribution instanceof VectorSample sample) {
      out.putByte('v').put(Codec.MATRIX, sample.draws()).putDoubles(sample.weights());
    } else if (distribution instanceof Quantiles quantiles) {
      out.putByte('q').putDoubles(quantiles.levels()).putDoubles(quantiles.values());
    } else if (distribution instanceof Histogram histogram) {
      out.putByte('h').putDoubles(histogram.edges()).putDoubles(histogram.probabilities());
    } else if (distribution instanceof Categorical categorical) {
      out.putByte('c').putMap(Codec.DOUBLE, categorical.probabilities());
    } else {
      throw new IllegalArgumentException("Only a distribution that users can send can be stored");
    }
  }

  private static Distribution readDistribution(ByteReader in) {
    return switch (in.getByte()) {
      case 'n' -> Normal.of(in.getDouble(), in.getDouble());
      case 't' -> StudentT.of(in.getDouble(), in.getDouble(), in.getDouble());
      case 'm' -> Mixture.ofNormals(in.getDoubles(), in.getDoubles(), in.getDoubles());
      case 's' -> {
        double[] draws = in.getDoubles();
        double[] weights = in.getDoubles();
        yield weights.length == 0 ? Sample.of(draws) : Sample.weighted(draws, weights);
      }
      case 'v' -> {
        double[][] draws = in.get(Codec.MATRIX);
        double[] weights = in.getDoubles();
        yield weights.length == 0 ? VectorSample.of(draws) : VectorSample.weighted(draws, weights);
      }
      case 'q' -> Quantiles.of(in.getDoubles(), in.getDoubles());
      case 'h' -> Histogram.of(in.getDoubles(), in.getDoubles());
      case 'c' -> Categorical.of(in.getMap(Codec.DOUBLE));
      default -> throw new IllegalStateException("A stored distribution is of an unknown type");
    };
  }
}
