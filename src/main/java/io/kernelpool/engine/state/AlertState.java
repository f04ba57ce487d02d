package io.kernelpool.engine.state;

import io.kernelpool.pool.monitor.Detector;
import io.kernelpool.pool.monitor.Leaks;
import io.kernelpool.pool.monitor.Rivalry;
import io.kernelpool.price.risk.RiskWatch;
import java.util.Collections;
import java.util.SortedMap;

/** The state behind a track's alerts, but for disagreement. */
public record AlertState(
    String scheme,
    Detector ofScheme,
    Rivalry rivalry,
    SortedMap<String, Member> members,
    Leaks leaks,
    RiskWatch risk) {
  /** One member's detector, and how many rounds in a row it has missed. */
  public record Member(Detector detector, int missed) {
    public static final Member NEW = new Member(Detector.NEW, 0);
  }

  public static AlertState empty(String scheme) {
    return new AlertState(
        scheme,
        Detector.NEW,
        Rivalry.NEW,
        Collections.emptySortedMap(),
        Leaks.NONE,
        RiskWatch.NONE);
  }
}
