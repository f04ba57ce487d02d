package io.kernelpool.app.delivery;

/** Posts each alert to a URL, as its record or as a chat's message. */
public final class Webhook extends Destination {
  private final Endpoint endpoint;
  private final WebhookFormat format;

  public Webhook(String url, WebhookFormat format) {
    this.format = format;
    endpoint =
        format == WebhookFormat.DISCORD
            ? new Endpoint("--webhook", waiting(url), "", "DiscordBot (" + Endpoint.AGENT + ", 1)")
            : new Endpoint("--webhook", url, "");
  }

  /** Unless it is asked to wait, Discord answers before it knows that the message is saved. */
  private static String waiting(String url) {
    return url.matches(".*[?&]wait=.*")
        ? url
        : url.strip() + (url.contains("?") ? "&" : "?") + "wait=true";
  }

  @Override
  public String name() {
    return "webhook";
  }

  /** A record with no severity is from release 1, and old news. */
  @Override
  boolean wants(OutgoingAlert outgoing) {
    return super.wants(outgoing) && outgoing.statesSeverity();
  }

  @Override
  void deliver(OutgoingAlert outgoing) throws Undelivered {
    endpoint.post(format.bodyOf(outgoing));
  }
}
