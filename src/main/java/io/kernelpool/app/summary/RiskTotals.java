package io.kernelpool.app.summary;

import io.kernelpool.core.input.Limits;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.price.risk.RiskBacktest;
import io.kernelpool.price.risk.TailRisk;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Holds one track's published value at risk against its outcomes. */
final class RiskTotals {
  private final List<RiskBacktest> byConfidence;

  /** The last revision of each round that has not been counted, oldest first. */
  private final Map<String, Issued> published = new LinkedHashMap<>();

  private record Issued(long at, List<TailRisk> risks) {}

  RiskTotals(List<TailRisk> first) {
    byConfidence = Lists.map(first, risk -> new RiskBacktest(risk.confidence()));
  }

  void add(PooledForecast pooled) {
    published.put(pooled.round().target(), new Issued(pooled.issuedAt(), pooled.risk()));
    // A round whose bar had no price is never scored, and must not stay for ever.
    if (published.size() > 2 * Limits.OPEN_ROUNDS) {
      published.remove(published.keySet().iterator().next());
    }
  }

  /** Takes a round's final scores, and counts it if the summary covers it. */
  void add(Scores scores, boolean covered) {
    Issued issued = published.remove(scores.round().target());
    if (covered && issued != null && scores.value() instanceof Value.Scalar outcome) {
      for (int i = 0; i < issued.risks.size(); i++) {
        byConfidence
            .get(i)
            .add(issued.risks.get(i), outcome.number(), issued.at, scores.observedAt());
      }
    }
  }

  List<RiskBacktest.Summary> summary() {
    return Lists.map(byConfidence, RiskBacktest::summary);
  }
}
