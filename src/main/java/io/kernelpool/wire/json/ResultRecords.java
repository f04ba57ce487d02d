package io.kernelpool.wire.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kernelpool.avro.Evidence;
import io.kernelpool.avro.MemberScore;
import io.kernelpool.avro.SchemeScore;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.id.RoundId;
import io.kernelpool.core.input.Forget;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.text.Text;
import io.kernelpool.engine.result.Alert;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.engine.result.Weights;
import io.kernelpool.price.risk.PriceQuantiles;
import io.kernelpool.price.risk.TailRisk;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Results as the classes generated from the schemas, which share their names. */
public final class ResultRecords {
  private static final int LONGEST_PAYLOAD = 16_384;

  private ResultRecords() {}

  public static SpecificRecord of(Result result) {
    return switch (result.kind()) {
      case POOLED -> pooled((PooledForecast) result);
      case WEIGHTS -> weights((Weights) result);
      case SCORES -> scores((Scores) result);
      case ALERTS -> alert((Alert) result);
      case REJECTED -> rejected((Rejected) result);
    };
  }

  private static SpecificRecord pooled(PooledForecast pooled) {
    var record = new io.kernelpool.avro.Pooled();
    record.setSeries(pooled.round().series());
    record.setHorizon(pooled.round().horizon());
    record.setTarget(pooled.round().target());
    record.setRevision(pooled.revision());
    record.setIssuedAt(Instant.ofEpochMilli(pooled.issuedAt()));
    record.setAsOf(pooled.asOf() == null ? null : Instant.ofEpochMilli(pooled.asOf()));
    record.setScoringRule(pooled.scoringRule());
    record.setScheme(pooled.scheme());
    record.setMembers(List.copyOf(pooled.members()));
    record.setMissing(List.copyOf(pooled.missing()));
    record.setWeights(mapped(pooled.weights(), weights -> named(pooled.members(), weights)));
    record.setDistribution(InputRecords.distribution(pooled.distribution().distribution()));
    record.setExact(pooled.distribution().exact());
    PooledForecast.Summary summary = pooled.summary();
    boolean scalar = pooled.distribution().distribution() instanceof ScalarDistribution;
    record.setMean(numberOrArray(summary.mean(), scalar));
    record.setSd(numberOrArray(summary.sd(), scalar));
    record.setQuantiles(
        scalar
            ? new io.kernelpool.avro.Quantiles(
                new Doubles(summary.levels()), new Doubles(summary.quantiles()))
            : null);
    record.setEntropy(pooled.entropy());
    record.setMemberEntropy(pooled.memberEntropy());
    record.setDisagreement(pooled.disagreement());
    record.setDivergences(rows(Arrays.asList(pooled.geometry().divergences())));
    Map<CharSequence, io.kernelpool.avro.Adjustment> adjustments = new LinkedHashMap<>();
    pooled
        .adjustments()
        .forEach(
            each ->
                adjustments.put(
                    each.scheme(), new io.kernelpool.avro.Adjustment(each.shift(), each.scale())));
    record.setAdjustments(adjustments);
    record.setShares(mapped(pooled.shares(), share -> share));
    if (pooled.blendWeights().length > 0) {
      record.setBlend(record.getShares());
      record.setBlendWeights(named(pooled.members(), pooled.blendWeights()));
    }
    record.setMemberSketches(rows(pooled.memberSketches()));
    record.setDisagreementShares(named(pooled.members(), pooled.disagreementShares()));
    record.setNotes(List.copyOf(pooled.notes()));
    record.setPrice(pooled.price() == null ? null : price(pooled.price()));
    record.setRisk(pooled.risk().isEmpty() ? null : Lists.map(pooled.risk(), ResultRecords::risk));
    return record;
  }

  private static io.kernelpool.avro.Price price(PriceQuantiles price) {
    return new io.kernelpool.avro.Price(
        price.last(), new Doubles(price.levels()), new Doubles(price.values()));
  }

  private static io.kernelpool.avro.Risk risk(TailRisk risk) {
    return new io.kernelpool.avro.Risk(
        risk.confidence(),
        risk.lowerQuantile(),
        risk.lowerShortfall(),
        risk.upperQuantile(),
        risk.upperShortfall());
  }

  private static SpecificRecord weights(Weights weights) {
    RoundId round = weights.round();
    return new io.kernelpool.avro.Weights(
        round.series(),
        round.horizon(),
        round.target(),
        weights.rounds(),
        mapped(weights.weights(), values -> named(weights.members(), values)),
        named(weights.members(), weights.meanScores()));
  }

  private static SpecificRecord scores(Scores scores) {
    RoundId round = scores.round();
    return new io.kernelpool.avro.Scores(
        round.series(),
        round.horizon(),
        round.target(),
        scores.revision(),
        Instant.ofEpochMilli(scores.observedAt()),
        InputRecords.value(scores.value()),
        scores.scheme(),
        mapped(
            scores.members(),
            each -> new MemberScore(each.score(), each.entropy(), each.pit(), each.contribution())),
        mapped(
            scores.schemes(),
            each -> new SchemeScore(each.score(), each.entropy(), each.disagreement())),
        scores.pit(),
        scores.inBand(scores.scheme()));
  }

  private static SpecificRecord alert(Alert alert) {
    Evidence evidence = new Evidence();
    if (alert.evidence() instanceof Alert.Calibration calibration) {
      evidence.setRounds(calibration.rounds());
      evidence.setMeanScore(calibration.meanScore());
      evidence.setMeanEntropy(calibration.meanEntropy());
      evidence.setEntropyTest(calibration.entropyTest());
      evidence.setTwiceDisagreement(
          calibration.meanDisagreement() == null ? null : 2 * calibration.meanDisagreement());
      evidence.setDisagreementShare(calibration.explainedShare());
    } else if (alert.evidence() instanceof Alert.Tension tension) {
      evidence.setDisagreement(tension.disagreement());
      evidence.setThreshold(tension.threshold());
      evidence.setFurthestApart(List.copyOf(tension.furthestApart()));
    } else if (alert.evidence() instanceof Alert.Silence silence) {
      evidence.setRoundsMissed(silence.roundsMissed());
    } else if (alert.evidence() instanceof Alert.Lead lead) {
      evidence.setBetterScheme(lead.scheme());
      evidence.setLead(lead.share());
    } else if (alert.evidence() instanceof Alert.Stall stall) {
      evidence.setUsualSeconds(stall.usualSeconds());
    }
    RoundId round = alert.round();
    return new io.kernelpool.avro.Alert(
        round.series(),
        round.horizon(),
        round.target(),
        Instant.ofEpochMilli(alert.at()),
        alert.condition().code(),
        alert.raised() ? "raised" : "cleared",
        alert.subject().name(),
        alert.subject().type().name().toLowerCase(Locale.ROOT),
        alert.message(),
        evidence,
        alert.severity().code());
  }

  private static SpecificRecord rejected(Rejected rejected) {
    var origin = new io.kernelpool.avro.Origin();
    if (rejected.origin() instanceof Origin.Topic topic) {
      origin.setTopic(topic.topic());
      origin.setPartition(topic.partition());
      origin.setOffset(topic.offset());
    } else if (rejected.origin() instanceof Origin.Line line) {
      origin.setFile(line.file());
      origin.setLine(line.line());
    }
    return new io.kernelpool.avro.Rejected(
        rejected.series(),
        rejected.horizon(),
        rejected.target(),
        rejected.reason().code(),
        rejected.message(),
        origin,
        Text.cut(text(rejected.payload()), LONGEST_PAYLOAD));
  }

  public static String text(Rejected.Payload payload) {
    if (payload instanceof Rejected.Raw raw) {
      byte[] bytes = raw.bytes();
      String text = bytes.length > 0 && bytes[0] == 0 ? null : Text.decoded(bytes, UTF_8);
      return text != null
          ? text
          : "base64:"
              + Base64.getEncoder()
                  .encodeToString(Arrays.copyOf(bytes, Math.min(bytes.length, LONGEST_PAYLOAD)));
    }
    if (payload instanceof Rejected.Parsed parsed && parsed.input() instanceof Forget order) {
      return new String(new Command(order.series(), order.member(), List.of()).toJson(), UTF_8);
    }
    return payload instanceof Rejected.Parsed parsed
        ? new String(Json.of(parsed.input()), UTF_8)
        : ((Rejected.Cells) payload).text();
  }

  private static @Nullable Object numberOrArray(double[] values, boolean scalar) {
    if (values.length == 0) {
      return null;
    }
    return scalar ? values[0] : new Doubles(values);
  }

  private static List<List<Double>> rows(List<double[]> rows) {
    return Lists.map(rows, Doubles::new);
  }

  private static Map<CharSequence, Double> named(List<String> names, double[] values) {
    Map<CharSequence, Double> named = new LinkedHashMap<>();
    for (int i = 0; i < values.length; i++) {
      named.put(names.get(i), values[i]);
    }
    return named;
  }

  private static <A, B> Map<CharSequence, B> mapped(Map<String, A> map, Function<A, B> convert) {
    Map<CharSequence, B> converted = new LinkedHashMap<>();
    map.forEach((name, value) -> converted.put(name, convert.apply(value)));
    return converted;
  }
}
