package io.kernelpool.wire;

import static io.kernelpool.wire.Fields.present;

import com.fasterxml.jackson.core.JsonToken;
import io.kernelpool.distribution.Categorical;
import io.kernelpool.distribution.Distribution;
import io.kernelpool.distribution.Histogram;
import io.kernelpool.distribution.Mixture;
import io.kernelpool.distribution.Normal;
import io.kernelpool.distribution.Quantiles;
import io.kernelpool.distribution.Reason;
import io.kernelpool.distribution.RefusedException;
import io.kernelpool.distribution.Sample;
import io.kernelpool.distribution.StudentT;
import io.kernelpool.distribution.VectorSample;
import io.kernelpool.event.Limits;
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
  private final Map<String, Double> numbers = new HashMap<>();
  private final Map<String, double[]> arrays = new HashMap<>();
  private @Nullable String type;
  private double @Nullable [][] vectors;
  private @Nullable Map<String, Double> labels;

  private DistributionParser(Fields in) {
    this.in = in;
  }

  static Distribution parse(Fields in) throws IOException {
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
      case "mean", "sd", "df", "location", "scale" -> numbers.put(field, in.number(field));
      case "weights", "means", "sds", "levels", "edges" -> arrays.put(field, in.numbers(field));
      case "values" -> readValues();
      case "value" -> {
        if (in.at(JsonToken.START_ARRAY)) {
          arrays.put(field, in.numbers(field));
        } else {
          numbers.put(field, in.number(field));
        }
      }
      case "probabilities" -> {
        if (in.at(JsonToken.START_OBJECT)) {
          readLabels();
        } else {
          arrays.put(field, in.numbers(field));
        }
      }
      default -> in.parser().skipChildren();
    }
  }

  private void readValues() throws IOException {
    in.require(JsonToken.START_ARRAY, "values", "an array");
    if (in.parser().nextToken() != JsonToken.START_ARRAY) {
      arrays.put("values", in.restOfNumbers("values"));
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

  private void readLabels() throws IOException {
    labels = new HashMap<>();
    for (String label = in.parser().nextFieldName();
        label != null;
        label = in.parser().nextFieldName()) {
      in.parser().nextToken();
      labels.put(Limits.name("probabilities", label), in.number("probabilities." + label));
    }
  }

  private Distribution build() {
    return switch (present("type", type).strip().toLowerCase(Locale.ROOT)) {
      case "point" ->
          arrays.containsKey("value")
              ? VectorSample.point(array("value"))
              : Sample.point(number("value"));
      case "normal" -> Normal.of(number("mean"), number("sd"));
      case "student-t" -> StudentT.of(number("df"), number("location"), number("scale"));
      case "normal-mixture" -> Mixture.ofNormals(array("weights"), array("means"), array("sds"));
      case "sample" -> sample(arrays.get("weights"));
      case "quantiles" -> Quantiles.of(array("levels"), array("values"));
      case "histogram" -> Histogram.of(array("edges"), array("probabilities"));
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

  private Distribution sample(double @Nullable [] weights) {
    if (vectors != null) {
      return weights == null ? VectorSample.of(vectors) : VectorSample.weighted(vectors, weights);
    }
    return weights == null ? Sample.of(array("values")) : Sample.weighted(array("values"), weights);
  }

  private double number(String field) {
    return present(field, numbers.get(field));
  }

  private double[] array(String field) {
    double[] array = arrays.get(field);
    if (array == null) {
      throw Reason.INVALID.because(field, "must be given, as an array of numbers");
    }
    return array;
  }
}
