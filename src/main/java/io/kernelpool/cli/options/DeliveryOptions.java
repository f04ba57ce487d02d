package io.kernelpool.cli.options;

import io.kernelpool.app.delivery.Alertmanager;
import io.kernelpool.app.delivery.Destination;
import io.kernelpool.app.delivery.Webhook;
import io.kernelpool.app.delivery.WebhookFormat;
import java.util.ArrayList;
import java.util.Arrays;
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
          "Posts each action alert here, at least once. If the URL holds a secret, set it"
              + " in the environment.")
  private String webhook = "";

  @Option(
      names = "--webhook-format",
      paramLabel = "json|slack|discord|teams",
      description = "What the webhook is sent: the alert's record, or a message for that chat.")
  private WebhookFormat format = WebhookFormat.JSON;

  @Option(
      names = "--alertmanager",
      paramLabel = "URL",
      showDefaultValue = Visibility.NEVER,
      description =
          "Keeps each action alert firing in this Prometheus Alertmanager until it clears. For a"
              + " cluster, name each instance: with commas between, or by repeating the flag.")
  private List<String> alertmanagers = new ArrayList<>();

  /** An empty URL is none, as an unset variable in a compose file gives. */
  List<Destination> destinations(String applicationId) {
    List<Destination> destinations = new ArrayList<>();
    if (!webhook.isBlank()) {
      destinations.add(new Webhook(webhook, format));
    }
    List<String> urls =
        alertmanagers.stream()
            // A password may hold a comma too.
            .flatMap(list -> Arrays.stream(list.strip().split("\\s*,\\s*(?=\\w+://|$)", -1)))
            .filter(url -> !url.isBlank())
            .distinct()
            .toList();
    for (int i = 0; i < urls.size(); i++) {
      destinations.add(new Alertmanager(urls.get(i), i + 1, applicationId));
    }
    return destinations;
  }
}
