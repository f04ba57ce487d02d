package io.kernelpool.pool.monitor;

/** What an alert is about. */
public enum AlertKind {
  OVERCONFIDENT("overconfident"),
  UNDERCONFIDENT("underconfident"),
  BIASED("biased"),
  OUTPERFORMED("outperformed"),
  DISAGREEMENT("disagreement"),
  MEMBER_SILENT("member-silent"),
  LEAK("leak"),
  FEED_STALE("feed-stale"),
  RISK_UNDERSTATED("risk-understated");

  private final String code;

  AlertKind(String code) {
    this.code = code;
  }

  /** The stable code that users see. */
  public String code() {
    return code;
  }
}
