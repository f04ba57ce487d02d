package io.kernelpool.files.format;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.cli.Cli;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.files.Inputs;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.sheet.Sheet;
import io.kernelpool.price.feed.WindowLengths;
import io.kernelpool.support.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What pandas keeps outside a Parquet file's own columns and types. */
class PandasParquetTest extends Inputs {
  private static final Path SAVED = Path.of("src/test/resources/tables");
  private static final Path PART =
      SAVED.resolve("partitioned/location=007/model=ETS/part-0.parquet");

  private static final ReadingListener NONE_EXPECTED =
      new ReadingListener() {
        @Override
        public void rejected(Rejected rejected) {
          throw new AssertionError(rejected);
        }

        @Override
        public void notice(String message) {
          throw new AssertionError(message);
        }
      };

  private Path copied(Path source, String name) throws IOException {
    Path path = folder.resolve(name);
    Files.createDirectories(path.getParent());
    return Files.copy(source, path);
  }

  @Test
  void periodsReadAsPandasSpellsThem() throws IOException {
    Sheet sheet =
        ParquetSheets.read(
            "periods",
            SAVED.resolve("periods.parquet"),
            ReadOptions.rates(WindowLengths.PAPER, List.of()).saving(),
            NONE_EXPECTED);
    assertThat(sheet.glimpse())
        .map(row -> String.join(",", row.cells()).replace('T', ' '))
        .isEqualTo(Files.readAllLines(SAVED.resolve("periods.csv")).subList(1, 5));
  }

  @Test
  void fiscalQuartersAreRefusedByName() {
    Node.Ended ended = Cli.run("convert", SAVED.resolve("fiscal.parquet"));
    assertThat(ended.status()).isEqualTo(2);
    assertThat(ended.err()).contains("column ds", "Q-MAR", "to_timestamp()");
  }

  @Test
  void aPartitionsValueIsUnescapedAndSparksMarkerIsPassedOver() throws IOException {
    copied(PART, "table/location=a+b%2F5%/model=M/part-00000-c000.snappy.parquet");
    file("table/_SUCCESS", "");
    assertThat(Cli.output("convert", folder.resolve("table")).lines())
        .hasSize(14 + 7)
        .allMatch(line -> line.contains("\"series\":\"a+b/5%\""));
  }

  @Test
  void partsWithOtherColumnsAreRefused() throws IOException {
    copied(PART, "table/location=a/part-0.parquet");
    copied(SAVED.resolve("wide-pyarrow.parquet"), "table/location=b/part-0.parquet");
    Node.Ended ended = Cli.run("convert", folder.resolve("table"));
    assertThat(ended.status()).isEqualTo(1);
    assertThat(ended.err()).contains("location=b", "has the columns", "unlike");
  }
}
