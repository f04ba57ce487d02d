package io.kernelpool.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.app.settings.SettingsFile;
import io.kernelpool.core.setting.Setting;
import io.kernelpool.support.Node;
import io.kernelpool.support.Shared;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The archive, unpacked by a user who has Java and no Maven. */
@EnabledIfSystemProperty(
    named = "archive",
    matches = ".+",
    disabledReason = "-Dquick makes no archive")
class ArchiveIT {
  @TempDir static Path folder;
  private static Path home;
  private static Path bin;

  @BeforeAll
  static void unpack() throws Exception {
    Path archive = Path.of(System.getProperty("archive"));
    Path place = Files.createDirectory(folder.resolve("my programs"));
    output("tar", "-xzf", archive, "-C", place);
    home = place.resolve(archive.getFileName().toString().replace(".tar.gz", "")).toRealPath();
    bin = Files.createDirectory(folder.resolve("bin"));
  }

  /** JUnit warns of each link that it finds in its folder. */
  @AfterAll
  static void removeLinks() throws Exception {
    output("rm", "-r", bin);
  }

  private static String output(Object... command) throws Exception {
    Node.Ended ended = Node.run(folder, Stream.of(command).map(String::valueOf).toList());
    assertThat(ended.status()).as(ended.err()).isZero();
    return ended.out();
  }

  @Test
  void aBacktestRunsThroughALinkWithTheTuningAndTheUsersOptionsLast() throws Exception {
    for (String tool : "bash env mkdir mv readlink rm touch wc".split(" ")) {
      Files.createSymbolicLink(bin.resolve(tool), Shared.program(tool));
    }
    Files.createSymbolicLink(bin.resolve("java"), Path.of(Node.java()));
    Files.createSymbolicLink(
        bin.resolve("kernelpool"), bin.toRealPath().relativize(home.resolve("bin/kernelpool")));
    Files.writeString(
        folder.resolve("my sales.csv"),
        "date,y,ets,arima\n2025-01-01,102,100,105\n2025-01-02,98,101,104\n2025-01-03,,99,107\n");

    String options = "JAVA_OPTS=-XX:+PrintCommandLineFlags -XX:MaxInlineLevel=7";
    assertThat(
            output(
                "env",
                "-i",
                "PATH=" + bin,
                options,
                "kernelpool",
                "backtest",
                "my sales.csv",
                "--out",
                "out"))
        .contains("-XX:FreqInlineSize=60 ", "-XX:MaxInlineLevel=7 ")
        .contains("-XX:SharedArchiveFile=" + home.resolve("lib/kernelpool.jsa"));
    assertThat(folder.resolve("out/pooled.csv")).content().contains("2025-01-03");
  }

  @Test
  void theJarRunsWithoutTheLauncher() throws Exception {
    assertThat(output(Node.java(), "-jar", home.resolve("lib/kernelpool.jar"), "--version"))
        .isEqualToIgnoringNewLines(home.getFileName().toString().replaceFirst("-", " "));
  }

  @Test
  void bashCompletesCommandsAndEveryPoolFlag() throws Exception {
    assertThat(completions("kernelpool back")).containsExactly("backtest");
    assertThat(completions("kernelpool backtest --"))
        .contains("--out")
        .containsAll(SettingsFile.SETTINGS.stream().map(Setting::flag).toList());
    assertThat(completions("kernelpool tail --"))
        .contains("--from-beginning")
        .doesNotContain("--schemes");
  }

  private static List<String> completions(String line) throws Exception {
    String script =
        """
        source "$1"
        COMP_LINE=$2 COMP_WORDS=($2)
        COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        read -r _ _ _ _ function _ < <(complete -p kernelpool)
        "$function"
        printf '%s\\n' "${COMPREPLY[@]}"
        """;
    return output("bash", "-c", script, "bash", home.resolve("completion/kernelpool.bash"), line)
        .lines()
        .toList();
  }

  @Test
  void theListNamesTheLibrariesInTheJarAndNoOthersAndTheirFilesAreThere() throws IOException {
    List<String> bundled = new ArrayList<>();
    try (ZipFile whole = new ZipFile(home.resolve("lib/kernelpool.jar").toFile())) {
      for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
        Path jar = Path.of(entry);
        if (entry.endsWith(".jar") && !jar.startsWith(Node.BUILT.getParent()) && isIn(whole, jar)) {
          Path version = jar.getParent();
          String name = version.getParent().getFileName().toString();
          bundled.add(name + ":" + version.getFileName());
          for (String file : files(jar, "(?i).*(licen[cs]e|notice)[^/]*(?<!\\.class)")) {
            assertThat(
                    home.resolve("licenses/libraries/" + name).resolve(Path.of(file).getFileName()))
                .isNotEmptyFile();
          }
        }
      }
    }
    assertThat(
            Pattern.compile("(?m)^[^: ]+:(\\S+)\\R  Licence: \\w")
                .matcher(licence("THIRD-PARTY.txt"))
                .results()
                .map(match -> match.group(1)))
        .hasSizeGreaterThan(50)
        .containsExactlyInAnyOrderElementsOf(bundled);
  }

  private static boolean isIn(ZipFile whole, Path library) throws IOException {
    List<String> code = files(library, ".*(?<!module-info)\\.(class|js)");
    return !code.isEmpty() && code.stream().allMatch(name -> whole.getEntry(name) != null);
  }

  private static List<String> files(Path jar, String pattern) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream()
          .map(ZipEntry::getName)
          .filter(Pattern.compile(pattern).asMatchPredicate())
          .toList();
    }
  }

  @Test
  void theTextsCoverTheChartsTheDataAndJarsThatHaveNone() throws IOException {
    assertThat(licence("libraries/kafka-streams/NOTICE")).contains("Apache Kafka");
    assertThat(licence("libraries/uplot/LICENSE")).contains("MIT", "Leon Sorokin");
    assertThat(licence("README.txt")).contains("European Central Bank");
    for (String name : List.of("dec", "jts-core", "ojalgo", "pcollections", "re2j")) {
      assertThat(licence("libraries/" + name + "-sources/SOURCE-HEADER.txt")).contains("Copyright");
    }
    assertThat(licence("texts/apache_v2.txt")).contains("Grant of Patent License");
    assertThat(licence("texts/epl_only_v2.txt")).contains("Eclipse Public License - v 2.0");
    assertThat(licence("texts/mit.txt")).contains("Permission is hereby granted");
    assertThat(licence("texts/bsd_2.txt")).contains("Redistribution and use");
    assertThat(licence("texts/bsd_3.txt")).contains("Neither the name");
  }

  private static String licence(String name) throws IOException {
    return Files.readString(home.resolve("licenses").resolve(name));
  }
}
