package io.kernelpool.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import io.kernelpool.avro.Pooled;
import io.kernelpool.avro.Scores;
import io.kernelpool.core.math.Lists;
import io.kernelpool.price.risk.TailRisk;
import io.kernelpool.wire.json.Doubles;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What {@link Published#parse} makes of a round's JSON, copied straight from its record. */
final class PublishedRounds {
  private PublishedRounds() {}

  static Published.PooledRecord of(Pooled record) {
    var quantiles = record.getQuantiles();
    var distribution = record.getDistribution();
    return new Published.PooledRecord(
        record.getSeries().toString(),
        record.getHorizon(),
        record.getTarget().toString(),
        record.getRevision(),
        record.getIssuedAt(),
        record.getScoringRule().toString(),
        record.getScheme().toString(),
        texts(record.getMembers()),
        texts(record.getMissing()),
        byName(record.getWeights(), PublishedRounds::figures),
        new Published.Labels(
            distribution.getType().toString(), nodeOrNull(distribution.getProbabilities())),
        nodeOrNull(record.getMean()),
        nodeOrNull(record.getSd()),
        quantiles == null
            ? null
            : new Published.Levels(array(quantiles.getLevels()), array(quantiles.getValues())),
        record.getEntropy(),
        record.getMemberEntropy(),
        record.getDisagreement(),
        rows(record.getDivergences()),
        figures(record.getShares()),
        record.getBlendWeights() == null ? null : figures(record.getBlendWeights()),
        rows(record.getMemberSketches()),
        texts(record.getNotes()),
        record.getPrice() == null ? null : new Published.Price(record.getPrice().getLast()),
        record.getRisk() == null
            ? List.of()
            : Lists.map(
                record.getRisk(),
                risk ->
                    new TailRisk(
                        risk.getConfidence(),
                        risk.getLowerQuantile(),
                        risk.getLowerShortfall(),
                        risk.getUpperQuantile(),
                        risk.getUpperShortfall())));
  }

  static Published.ScoresRecord of(Scores record) {
    return new Published.ScoresRecord(
        record.getSeries().toString(),
        record.getHorizon(),
        record.getTarget().toString(),
        record.getRevision(),
        record.getObservedAt(),
        node(record.getValue()),
        record.getScheme().toString(),
        byName(
            record.getMembers(),
            each -> new Published.Scored(each.getScore(), each.getPit(), each.getContribution())),
        byName(record.getSchemes(), each -> new Published.Scored(each.getScore(), null, null)),
        record.getPit(),
        record.getInBand90());
  }

  private static List<String> texts(List<CharSequence> names) {
    return Lists.map(names, CharSequence::toString);
  }

  private static Map<String, Double> figures(Map<CharSequence, Double> named) {
    return byName(named, figure -> figure);
  }

  private static <A, B> Map<String, B> byName(Map<CharSequence, A> named, Function<A, B> convert) {
    Map<String, B> converted = new LinkedHashMap<>();
    named.forEach((name, value) -> converted.put(name.toString(), convert.apply(value)));
    return converted;
  }

  private static double[] array(List<Double> numbers) {
    return numbers instanceof Doubles doubles
        ? doubles.array()
        : Lists.toDoubles(numbers, Double::doubleValue);
  }

  private static double[][] rows(List<List<Double>> rows) {
    return Lists.map(rows, PublishedRounds::array).toArray(new double[0][]);
  }

  private static JsonNode node(Object value) {
    return value instanceof Double number
        ? DoubleNode.valueOf(number)
        : Published.JSON.valueToTree(value);
  }

  private static @Nullable JsonNode nodeOrNull(@Nullable Object value) {
    return value == null ? null : node(value);
  }
}
