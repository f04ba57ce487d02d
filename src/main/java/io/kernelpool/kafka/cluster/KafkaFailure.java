package io.kernelpool.kafka.cluster;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Kafka could not do what was asked. The message is written for the operator. */
public final class KafkaFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public static final String ASK_ADMINISTRATOR =
      "'kernelpool topics' prints the topics and ACLs for an administrator to create.";

  private final String[] lines;

  public KafkaFailure(String message, @Nullable Throwable cause) {
    this(message, List.of(), cause);
  }

  /** A heading over a list of what is wrong. */
  public KafkaFailure(String heading, List<String> items, @Nullable Throwable cause) {
    super(cause);
    lines =
        Stream.concat(Stream.of(heading), items.stream().map(item -> "- " + item))
            .toArray(String[]::new);
  }

  public List<String> lines() {
    return List.of(lines);
  }

  @Override
  public String getMessage() {
    return String.join("\n", lines);
  }
}
