package io.kernelpool.kafka.admin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.cli.Cli;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Node;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SetupSheetTest {
  private static final String PRINCIPAL = "User:CN=O'Neil $(false), OU=risk";

  @TempDir Path folder;

  @Test
  void theScriptHandsKafkasToolsWhatTheJsonLists() throws Exception {
    Path config =
        Files.writeString(
            folder.resolve("k.yaml"),
            "kafka: {replication.factor: 3, topic.min.insync.replicas: 2}");
    String[] flags = {
      "--config",
      config.toString(),
      "--partitions",
      "6",
      "--max-record-bytes",
      "2000000",
      "--service",
      PRINCIPAL
    };
    for (String tool : List.of("kafka-topics.sh", "kafka-acls.sh")) {
      Files.setPosixFilePermissions(
          Files.writeString(folder.resolve(tool), "#!/bin/sh\nprintf '%s|' \"$@\"\necho\n"),
          PosixFilePermissions.fromString("rwx------"));
    }
    Files.writeString(folder.resolve("setup.sh"), Cli.output("topics", flags));
    Node.Ended ran =
        Node.run(folder, List.of("sh", "-c", "PATH=.:$PATH sh setup.sh --bootstrap-server b"));
    JsonNode sheet = Jsons.parse(Cli.output("topics", "--json", flags));
    assertThat(ran.out().lines())
        .as(ran.err())
        .hasSize(sheet.get("topics").size() + sheet.get("acls").size())
        .contains(
            "--bootstrap-server|b|--create|--if-not-exists|--topic|kernelpool-pool-series-changelog|--partitions|6|--replication-factor|3|--config|cleanup.policy=compact|--config|max.message.bytes=2000000|--config|min.insync.replicas=2|--config|segment.bytes=67108864|",
            "--bootstrap-server|b|--add|--allow-principal|"
                + PRINCIPAL
                + "|--transactional-id|kernelpool-|--resource-pattern-type|prefixed|--operation|Write|",
            "--bootstrap-server|b|--add|--allow-principal|User:modeller|--topic|kernelpool.forecasts|--operation|Write|--operation|DescribeConfigs|");
  }
}
