package io.kernelpool.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.app.backtest.OutputFolder;
import io.kernelpool.support.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChosenFilesTest {
  @TempDir Path folder;
  private Path events;

  @BeforeEach
  void simulate() throws IOException {
    events =
        Files.writeString(
            folder.resolve("events.jsonl"),
            Cli.output("simulate", "--scenario", 1, "--rounds", 25));
  }

  @Test
  void eachFileAloneIsAsItIsAmongAll() {
    Path all = folder.resolve("all");
    String printed = Cli.output("backtest", events, "--out", all);
    assertThat(all.toFile().list()).containsExactlyInAnyOrderElementsOf(OutputFolder.FILES);
    for (String name : OutputFolder.FILES) {
      Path alone = folder.resolve("only-" + name);
      assertThat(Cli.output("backtest", events, "--out", alone, "--write", name))
          .isEqualTo(printed);
      assertThat(alone.toFile().list()).containsExactly(name);
      assertThat(alone.resolve(name)).hasSameBinaryContentAs(all.resolve(name));
    }
  }

  @Test
  void aWrongNameOrNoFolderIsRefusedBeforeAnythingIsWritten() {
    Path out = folder.resolve("out");
    Node.Ended wrong = Cli.run("backtest", events, "--out", out, "--write", "summary.json,pooled");
    assertThat(wrong.status()).isEqualTo(2);
    assertThat(wrong.err()).contains("--write", "pooled.jsonl");
    assertThat(out).doesNotExist();
    assertThat(Cli.run("backtest", events, "--write", "summary.json").err())
        .contains("needs --out");
  }
}
