package io.kernelpool.cli;

import io.kernelpool.cluster.TopicSetup;
import io.kernelpool.distribution.Reason;
import picocli.CommandLine.Option;

/** How many partitions new topics get. */
final class PartitionsOption {
  @Option(
      names = "--partitions",
      paramLabel = "N",
      description =
          "Partitions of new topics, and so the most instances. Fixed at the first start.")
  private int partitions = TopicSetup.DEFAULT_PARTITIONS;

  int count() {
    if (partitions < 1) {
      throw Reason.INVALID.because("--partitions", "must be 1 or more");
    }
    return partitions;
  }
}
