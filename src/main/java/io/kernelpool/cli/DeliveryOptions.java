package io.kernelpool.cli;

import io.kernelpool.delivery.Alertmanager;
import io.kernelpool.delivery.Destination;
import io.kernelpool.delivery.Webhook;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;

/** Where the alerts that call for action go. */
final class DeliveryOptions {
  @Option(
      names = "--webhook",
      paramLabel = "URL",
      showDefaultValue = Visibility.NEVER,
      description =
          "Posts each action alert here as JSON, at least once. If the URL holds a secret, set it"
              + " in the environment.")
  private String webhook = "";

  @Option(
      names = "--alertmanager",
      paramLabel = "URL",
      showDefaultValue = Visibility.NEVER,
      description =
          "Keeps each action alert firing in this Prometheus Alertmanager until it clears.")
  private String alertmanager = "";

  /** An empty URL is none, as an unset variable in a compose file gives. */
  List<Destination> destinations(String applicationId) {
    List<Destination> destinations = new ArrayList<>();
    if (!webhook.isBlank()) {
      destinations.add(new Webhook(webhook));
    }
    if (!alertmanager.isBlank()) {
      destinations.add(new Alertmanager(alertmanager, applicationId));
    }
    return destinations;
  }
}
