package io.kernelpool.cli.options;

import io.kernelpool.core.error.Reason;
import io.kernelpool.kafka.admin.TopicSetup;
import picocli.CommandLine.Option;

/** How many partitions new topics get. */
public final class PartitionsOption {
  @Option(
      names = "--partitions",
      paramLabel = "N",
      description =
          "Partitions of new topics, and so the most instances. Fixed at the first start.")
  private int partitions = TopicSetup.DEFAULT_PARTITIONS;

  public int count() {
    if (partitions < 1) {
      throw Reason.INVALID.because("--partitions", "must be 1 or more");
    }
    return partitions;
  }
}
