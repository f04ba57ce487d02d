package io.kernelpool.core.id;

/** The members' forecasts for one series, horizon and target make a round. */
public record RoundId(String series, int horizon, String target) {
  public TrackId track() {
    return new TrackId(series, horizon);
  }
}
