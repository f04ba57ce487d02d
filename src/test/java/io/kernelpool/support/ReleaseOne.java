package io.kernelpool.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Release 1's jar: the one that {@code -Drelease1=JAR} names, or else built from git history. */
public final class ReleaseOne {
  private static final String COMMIT = "6ecf1e5";

  private ReleaseOne() {}

  public static synchronized Path jar() throws IOException, InterruptedException {
    String given = System.getProperty("release1", "");
    if (!given.isEmpty()) {
      return Path.of(given).toAbsolutePath();
    }
    Path folder = Path.of("target", "release-1").toAbsolutePath();
    Path jar = folder.resolve("target/kernelpool.jar");
    if (!Files.exists(jar)) {
      Files.createDirectories(folder);
      String project = Path.of("").toAbsolutePath().toString();
      for (List<String> command :
          List.of(
              List.of("git", "-C", project, "archive", "-o", folder + "/source.tar", COMMIT),
              List.of("tar", "-xf", "source.tar"),
              List.of("mvn", "-B", "-q", "-Dquick", "-Dmaven.test.skip=true", "package"))) {
        Node.Ended ended = Node.run(folder, command);
        assertThat(ended.status()).as(command + ended.out() + ended.err()).isZero();
      }
    }
    return jar;
  }
}
