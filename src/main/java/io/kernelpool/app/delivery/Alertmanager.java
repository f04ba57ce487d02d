package io.kernelpool.app.delivery;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.kernelpool.core.warning.Warning;
import io.kernelpool.core.warning.Warnings;
import io.kernelpool.wire.Published;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Prometheus Alertmanager. It forgets an alert that is not repeated, and all of them when it
 * restarts, so those that are firing are sent again and again.
 */
public final class Alertmanager extends Destination {
  private static final Duration REPEAT = Duration.ofSeconds(15);

  /** How long an alert outlives a service that has stopped. */
  private static final Duration LEASE = Duration.ofDays(7);

  /** An end that Alertmanager's clock has not reached would leave the lease standing. */
  private static final Duration CLOCK_SKEW = Duration.ofMinutes(1);

  private static final int ALERTS_PER_POST = 500;

  private final Endpoint endpoint;
  private final String application;
  private final String name;
  private final Map<Labels, Firing> firing = new HashMap<>();
  private Instant nextRepeat = Instant.MIN;

  /** What makes two alerts the same one. */
  private record Labels(
      String alertname,
      String application,
      String series,
      String horizon,
      String kind,
      String subject,
      String severity) {}

  private record Annotations(String summary, String target, String at) {}

  private record Posted(Labels labels, Annotations annotations, Instant startsAt, Instant endsAt) {}

  private record Firing(Labels labels, Annotations annotations, Instant since, int partition) {
    Posted until(Instant end) {
      return new Posted(labels, annotations, since.isBefore(end) ? since : end, end);
    }
  }

  /**
   * One of a cluster's instances, each of which must be sent every alert.
   *
   * @param place among them, from 1
   * @param application tells two services' alerts apart
   */
  public Alertmanager(String url, int place, String application) {
    this.name = place == 1 ? "alertmanager" : "alertmanager-" + place;
    this.endpoint = new Endpoint("--alertmanager", url, "/api/v2/alerts");
    this.application = application;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  void deliver(OutgoingAlert outgoing) throws Undelivered {
    Firing alert = firingOf(outgoing);
    Instant now = Instant.now();
    post(List.of(alert.until(outgoing.alert().raises() ? now.plus(LEASE) : now.minus(CLOCK_SKEW))));
    recall(outgoing);
  }

  /** Repeating an alert that has cleared would keep it firing for ever. */
  @Override
  void setAside(OutgoingAlert refused) {
    if (!refused.alert().raises()) {
      recall(refused);
    }
  }

  @Override
  boolean needsHistory() {
    return true;
  }

  @Override
  void recall(OutgoingAlert delivered) {
    Firing alert = firingOf(delivered);
    if (delivered.alert().raises()) {
      firing.put(alert.labels, alert);
    } else {
      firing.remove(alert.labels);
    }
  }

  @Override
  void release(int partition) {
    firing.values().removeIf(alert -> alert.partition == partition);
    nextRepeat = Instant.MIN;
  }

  @Override
  boolean tend() throws Undelivered {
    Instant now = Instant.now();
    if (now.isBefore(nextRepeat) || firing.isEmpty()) {
      return false;
    }
    List<Posted> all = firing.values().stream().map(alert -> alert.until(now.plus(LEASE))).toList();
    for (int from = 0; from < all.size(); from += ALERTS_PER_POST) {
      repeat(all.subList(from, Math.min(all.size(), from + ALERTS_PER_POST)));
    }
    nextRepeat = now.plus(REPEAT);
    return true;
  }

  /** The history may hold an alert that was set aside, which must not spoil the others' post. */
  private void repeat(List<Posted> alerts) throws Undelivered {
    try {
      post(alerts);
    } catch (Undelivered failure) {
      if (!failure.refusesContent()) {
        throw failure;
      }
      if (alerts.size() > 1) {
        repeat(alerts.subList(0, alerts.size() / 2));
        repeat(alerts.subList(alerts.size() / 2, alerts.size()));
      } else {
        Labels refused = alerts.get(0).labels;
        firing.remove(refused);
        Warnings.raise(
            Warning.ALERT_SET_ASIDE,
            "The %s refused to keep '%s' of %s firing, so it is no longer repeated: %s"
                .formatted(name, refused.kind, refused.series, failure.getMessage()));
      }
    }
  }

  private Firing firingOf(OutgoingAlert outgoing) {
    Published.AlertRecord alert = outgoing.alert();
    Labels labels =
        new Labels(
            alertName(alert.kind()),
            application,
            alert.series(),
            Integer.toString(alert.horizon()),
            alert.kind(),
            alert.subject(),
            alert.severity());
    Firing earlier = firing.get(labels);
    return new Firing(
        labels,
        new Annotations(alert.message(), alert.target(), alert.at().toString()),
        earlier == null ? Instant.ofEpochMilli(outgoing.writtenAt()) : earlier.since,
        outgoing.partition());
  }

  private static String alertName(String kind) {
    return Arrays.stream(kind.split("-", -1))
        .filter(word -> !word.isEmpty())
        .map(word -> word.substring(0, 1).toUpperCase(Locale.ROOT) + word.substring(1))
        .collect(Collectors.joining("", "Kernelpool", ""));
  }

  private void post(List<Posted> alerts) throws Undelivered {
    try {
      endpoint.post(Published.JSON.writeValueAsBytes(alerts));
    } catch (JsonProcessingException cannotHappenInMemory) {
      throw new UncheckedIOException(cannotHappenInMemory);
    }
  }
}
