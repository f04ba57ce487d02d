package io.kernelpool.wire.json;

import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Histogram;
import io.kernelpool.core.distribution.Mixture;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Quantiles;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.StudentT;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.input.Extremes;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Quote;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.value.Value;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/** Inputs as the classes generated from the schemas, which share their names. */
public final class InputRecords {
  private InputRecords() {}

  public static SpecificRecord of(Input input) {
    Instant time = Instant.ofEpochMilli(input.time());
    if (input instanceof Forecast forecast) {
      return new io.kernelpool.avro.Forecast(
          forecast.series(),
          forecast.target(),
          forecast.horizon(),
          forecast.member(),
          time,
          distribution(forecast.distribution()));
    }
    if (input instanceof Outcome outcome) {
      return new io.kernelpool.avro.Outcome(
          outcome.series(), outcome.target(), outcome.horizon(), time, value(outcome.value()));
    }
    Tick tick = (Tick) input;
    Quote quote = tick.quote();
    Extremes extremes = tick.extremes();
    return new io.kernelpool.avro.Rate(
        tick.series(),
        time,
        tick.price(),
        tick.afterGap(),
        quote == null ? null : quote.bid(),
        quote == null ? null : quote.ask(),
        extremes == null ? null : extremes.high(),
        extremes == null ? null : extremes.low());
  }

  static Object value(Value value) {
    if (value instanceof Value.Scalar scalar) {
      return scalar.number();
    }
    return value instanceof Value.Label label ? label.label() : new Doubles(value.toArray());
  }

  static io.kernelpool.avro.Distribution distribution(Distribution distribution) {
    var record = new io.kernelpool.avro.Distribution();
    if (distribution instanceof Normal normal) {
      record.setType("normal");
      record.setMean(normal.mean());
      record.setSd(normal.sd());
    } else if (distribution instanceof StudentT t) {
      record.setType("student-t");
      record.setDf(t.df());
      record.setLocation(t.mean());
      record.setScale(t.scale());
    } else if (distribution instanceof Mixture mixture) {
      record.setType("normal-mixture");
      record.setWeights(new Doubles(mixture.weights()));
      record.setMeans(new Doubles(mixture.means()));
      record.setSds(new Doubles(mixture.sds()));
    } else if (distribution instanceof Sample sample) {
      setDraws(record, new Doubles(sample.draws()), sample.weights());
    } else if (distribution instanceof VectorSample sample) {
      setDraws(record, Arrays.stream(sample.draws()).map(Doubles::new).toList(), sample.weights());
    } else if (distribution instanceof Quantiles quantiles) {
      record.setType("quantiles");
      record.setLevels(new Doubles(quantiles.levels()));
      record.setValues(asValues(new Doubles(quantiles.values())));
    } else if (distribution instanceof Histogram histogram) {
      record.setType("histogram");
      record.setEdges(new Doubles(histogram.edges()));
      record.setProbabilities(new Doubles(histogram.probabilities()));
    } else {
      record.setType("categorical");
      record.setProbabilities(((Categorical) distribution).probabilities());
    }
    return record;
  }

  private static void setDraws(
      io.kernelpool.avro.Distribution record, List<?> draws, double[] weights) {
    if (draws.size() == 1) {
      record.setType("point");
      record.setValue(draws.get(0));
    } else {
      record.setType("sample");
      record.setValues(asValues(draws));
      record.setWeights(weights.length == 0 ? null : new Doubles(weights));
    }
  }

  @SuppressWarnings(
      "unchecked") // It is only read, and a wrapper would hide Doubles from the writers.
  private static List<Object> asValues(List<?> values) {
    return (List<Object>) values;
  }
}
