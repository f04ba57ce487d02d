package io.kernelpool.delivery;

/** Posts each alert's JSON record as it is. */
public final class Webhook extends Destination {
  private final Endpoint endpoint;

  public Webhook(String url) {
    endpoint = new Endpoint("--webhook", url, "");
  }

  @Override
  public String name() {
    return "webhook";
  }

  /** A record with no severity is from release 1, and old news. */
  @Override
  boolean wants(Letter letter) {
    return super.wants(letter) && letter.statesSeverity();
  }

  @Override
  void deliver(Letter letter) throws Undelivered {
    endpoint.post(letter.json());
  }
}
