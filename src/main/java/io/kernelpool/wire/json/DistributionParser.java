package io.kernelpool.wire.json;

import static io.kernelpool.wire.json.Fields.present;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Histogram;
import io.kernelpool.core.distribution.Mixture;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Quantiles;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.StudentT;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects a distribution's fields in any order, then builds the type that it names. */
final class DistributionParser {
  private static final String TYPES =
      "point, normal, student-t, normal-mixture, sample, quantiles, histogram, categorical";

  private final Fields in;
  private @Nullable String type;
  private @Nullable Double value;
  private @Nullable Double mean;
  private @Nullable Double sd;
  private @Nullable Double df;
  private @Nullable Double location;
  private @Nullable Double scale;
  private double @Nullable [] vector;
  private double @Nullable [] values;
  private double @Nullable [][] vectors;
  private double @Nullable [] weights;
  private double @Nullable [] means;
  private double @Nullable [] sds;
  private double @Nullable [] levels;
  private double @Nullable [] edges;
  private double @Nullable [] probabilities;
  private @Nullable Map<String, Double> labels;

  private DistributionParser(Fields in) {
    this.in = in;
  }

  static Distribution parse(JsonParser json) throws IOException {
    Fields in = new Fields(json);
    in.require(JsonToken.START_OBJECT, "distribution", "an object with a type");
    DistributionParser parser = new DistributionParser(in);
    try {
      for (String field = in.next(); field != null; field = in.next()) {
        parser.read(field);
      }
      return parser.build();
    } catch (RefusedException refusal) {
      throw refusal.within("distribution");
    }
  }

  private void read(String field) throws IOException {
    switch (field) {
      case "type" -> type = in.name(field);
      case "mean" -> mean = in.number(field);
      case "sd" -> sd = in.number(field);
      case "df" -> df = in.number(field);
      case "location" -> location = in.number(field);
      case "scale" -> scale = in.number(field);
      case "weights" -> weights = in.numbers(field);
      case "means" -> means = in.numbers(field);
      case "sds" -> sds = in.numbers(field);
      case "levels" -> levels = in.numbers(field);
      case "edges" -> edges = in.numbers(field);
      case "values" -> readValues();
      case "value" -> {
        if (in.at(JsonToken.START_ARRAY)) {
          vector = in.numbers(field);
        } else {
          value = in.number(field);
        }
      }
      case "probabilities" -> {
        if (in.at(JsonToken.START_OBJECT)) {
          labels = readLabels();
        } else {
          probabilities = in.numbers(field);
        }
      }
      default -> in.parser().skipChildren();
    }
  }

  private void readValues() throws IOException {
    in.require(JsonToken.START_ARRAY, "values", "an array");
    if (in.parser().nextToken() != JsonToken.START_ARRAY) {
      values = in.restOfNumbers("values");
      return;
    }
    List<double[]> draws = new ArrayList<>();
    for (; !in.at(JsonToken.END_ARRAY); in.parser().nextToken()) {
      try {
        draws.add(in.numbers(""));
      } catch (RefusedException refusal) {
        throw refusal.prefixed("values[" + draws.size() + "]");
      }
    }
    vectors = draws.toArray(double[][]::new);
  }

  private Map<String, Double> readLabels() throws IOException {
    Map<String, Double> read = new HashMap<>();
    for (String label = in.parser().nextFieldName();
        label != null;
        label = in.parser().nextFieldName()) {
      in.parser().nextToken();
      if (read.put(Limits.name("probabilities", label), in.counted("probabilities." + label))
          != null) {
        throw Reason.INVALID.because("probabilities", "'" + label + "' is listed twice");
      }
    }
    return read;
  }

  private Distribution build() {
    return switch (present("type", type).strip().toLowerCase(Locale.ROOT)) {
      case "point" ->
          vector != null ? VectorSample.point(vector) : Sample.point(present("value", value));
      case "normal" -> Normal.of(present("mean", mean), present("sd", sd));
      case "student-t" ->
          StudentT.of(present("df", df), present("location", location), present("scale", scale));
      case "normal-mixture" ->
          Mixture.ofNormals(array("weights", weights), array("means", means), array("sds", sds));
      case "sample" -> sample();
      case "quantiles" -> Quantiles.of(array("levels", levels), array("values", values));
      case "histogram" ->
          Histogram.of(array("edges", edges), array("probabilities", probabilities));
      case "categorical" -> {
        if (labels == null) {
          throw Reason.INVALID.because(
              "probabilities", "must be an object from label to probability");
        }
        yield Categorical.of(labels);
      }
      default -> throw Reason.INVALID.because("type", "'" + type + "' is not one of " + TYPES);
    };
  }

  private Distribution sample() {
    if (vectors != null) {
      return weights == null ? VectorSample.of(vectors) : VectorSample.weighted(vectors, weights);
    }
    return weights == null
        ? Sample.of(array("values", values))
        : Sample.weighted(array("values", values), weights);
  }

  private static double[] array(String field, double @Nullable [] array) {
    if (array == null) {
      throw Reason.INVALID.because(field, "must be given, as an array of numbers");
    }
    return array;
  }
}
