package io.kernelpool.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** What tests need from outside the project. Without it they skip, unless a variable demands it. */
public final class Shared {
  private static final Path ROOT = Path.of("..", "shared");

  private Shared() {}

  public static Path path(String name) {
    require(
        "KERNELPOOL_TESTS_NEED_DATA",
        Files.exists(ROOT),
        "the reference cases and data are not in " + ROOT);
    return ROOT.resolve(name);
  }

  public static List<JsonNode> jsonLines(String name) {
    return Jsons.lines(path(name));
  }

  /** A program on the PATH. */
  public static Path program(String name) {
    Optional<Path> found =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    require(found.isPresent(), name + " is not installed");
    return found.orElseThrow();
  }

  /** Something that CI installs. */
  public static void require(boolean present, String otherwise) {
    require("CI", present, otherwise);
  }

  private static void require(String demandedBy, boolean present, String otherwise) {
    if ("true".equals(System.getenv(demandedBy))) {
      assertThat(present).as(otherwise).isTrue();
    }
    assumeTrue(present, otherwise);
  }
}
