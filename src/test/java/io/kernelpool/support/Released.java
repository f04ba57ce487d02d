package io.kernelpool.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A release's jar: the one that {@code -DreleaseN=JAR} names, or else built from git history. */
public final class Released {
  private static final List<String> COMMITS = List.of("6ecf1e5", "9131a1a");

  private Released() {}

  public static synchronized Path jar(int release) throws IOException, InterruptedException {
    String given = System.getProperty("release" + release, "");
    if (!given.isEmpty()) {
      return Path.of(given).toAbsolutePath();
    }
    Path folder = Path.of("target", "release-" + release).toAbsolutePath();
    Path jar = folder.resolve("target/kernelpool.jar");
    if (!Files.exists(jar)) {
      Files.createDirectories(folder);
      String commit = COMMITS.get(release - 1);
      String project = Path.of("").toAbsolutePath().toString();
      for (List<String> command :
          List.of(
              List.of("git", "-C", project, "archive", "-o", folder + "/source.tar", commit),
              List.of("tar", "-xf", "source.tar"),
              List.of("mvn", "-B", "-q", "-Dquick", "-Dmaven.test.skip=true", "package"))) {
        Node.Ended ended = Node.run(folder, command);
        assertThat(ended.status()).as(command + ended.out() + ended.err()).isZero();
      }
    }
    return jar;
  }

  /** The launcher of the checkout that the jar was built in, once it has prepared itself. */
  public static Path launcher(int release) throws IOException, InterruptedException {
    Path target = jar(release).getParent();
    Path launcher = target.resolveSibling("kernelpool");
    assertThat(Node.run(target, List.of(launcher.toString(), "--version")).status()).isZero();
    return launcher;
  }
}
