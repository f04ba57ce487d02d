package io.kernelpool.files.hub;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.text.Text;
import io.kernelpool.files.format.PartitionedParquet;
import io.kernelpool.files.format.SourceFile;
import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Sheet;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a hub's files, and says which it can't use. */
public final class HubFiles {
  private static final String MODEL_OUTPUT = "model-output";
  private static final Pattern DATA =
      Pattern.compile("(?i).*\\.((csv|tsv)(\\.gz)?|parquet|pqt|xlsx)");
  private static final Pattern NO_DATA =
      Pattern.compile("(?i)([._~].*|readme.*|licen[sc]e.*|.*\\.(md|r|rmd|py|ya?ml|pdf|png|html))");
  private static final Pattern NAME =
      Pattern.compile(
          "(?i)(?:(\\d{4}-\\d\\d-\\d\\d)-?)?(.*?)(\\.(csv|tsv|txt|gz|parquet|pqt|xlsx))*");

  private HubFiles() {}

  /**
   * One file of model output.
   *
   * @param date the round that its name gives, if any
   * @param alone whether it is its model's only file
   */
  record Submission(Path path, String model, @Nullable String date, boolean alone) {}

  /** Whether a folder is a hub, a hub's model-output, or one model's folder in that. */
  public static boolean fit(Path folder) {
    return Files.isDirectory(folder.resolve(MODEL_OUTPUT))
        || Stream.iterate(folder.toAbsolutePath().normalize(), Objects::nonNull, Path::getParent)
            .limit(2)
            .anyMatch(path -> path.endsWith(MODEL_OUTPUT));
  }

  /** A file given by itself, whose model is in its name. */
  static Submission lone(String file) {
    Path path = Path.of(file);
    String model = nameOf(path).group(2);
    return new Submission(path, model.isEmpty() ? file : model, nameOf(path).group(1), true);
  }

  static List<Submission> submissions(Path folder, ReadingListener listener) {
    Path root =
        Files.isDirectory(folder.resolve(MODEL_OUTPUT)) ? folder.resolve(MODEL_OUTPUT) : folder;
    List<Path> files = fit(folder) ? dataFiles(root, listener) : List.of();
    if (files.isEmpty()) {
      throw SourceException.usage(
          folder, "is not a hub: it has no model-output folder with CSV or Parquet files");
    }
    Map<String, Long> counts =
        files.stream().collect(Collectors.groupingBy(HubFiles::model, Collectors.counting()));
    return files.stream()
        .map(
            file ->
                new Submission(
                    file,
                    model(file),
                    nameOf(file).group(1),
                    counts.getOrDefault(model(file), 0L) == 1))
        .toList();
  }

  /** The folder under model-output, which a partitioned data set calls model_id=NAME. */
  private static String model(Path file) {
    Path folder = file.toAbsolutePath().normalize();
    Path parent = folder.getParent();
    if (parent == null || parent.endsWith(MODEL_OUTPUT)) {
      return lone(file.toString()).model;
    }
    while (parent != null && !parent.endsWith(MODEL_OUTPUT)) {
      folder = parent;
      parent = parent.getParent();
    }
    return String.valueOf(folder.getFileName()).replaceFirst("^model_id=", "");
  }

  private static Matcher nameOf(Path file) {
    Matcher name = NAME.matcher(Text.printable(String.valueOf(file.getFileName())));
    if (!name.matches()) {
      throw new IllegalStateException("Every name matches, but not " + file);
    }
    return name;
  }

  static List<Path> dataFiles(Path folder, ReadingListener listener) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> paths = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      Map<Boolean, List<Path>> readable =
          paths
              .filter(
                  path ->
                      Files.isRegularFile(path)
                          && !NO_DATA.matcher(String.valueOf(path.getFileName())).matches())
              .sorted()
              .collect(Collectors.partitioningBy(path -> DATA.matcher(path.toString()).matches()));
      List<String> others =
          requireNonNull(readable.get(false)).stream()
              .map(path -> folder.relativize(path).toString())
              .toList();
      if (!others.isEmpty()) {
        listener.notice(
            folder
                + ": skipped "
                + FileSummary.some(others)
                + " (only CSV, Parquet and .xlsx are read)");
      }
      return requireNonNull(readable.get(true));
    } catch (IOException problem) {
      throw SourceException.unreadable(folder, problem);
    }
  }

  /**
   * Partitioned data keeps some columns in its folders' names, as in {@code target=flu}. Returns
   * false for a file with no rows.
   */
  static boolean read(
      Path file, ReadOptions options, ReadingListener listener, Consumer<Sheet> use) {
    try (SourceFile source = SourceFile.open(file, options, listener)) {
      Sheet sheet = source.sheet();
      for (Path folder = file.getParent();
          folder != null && !folder.endsWith(MODEL_OUTPUT) && !folder.endsWith("target-data");
          folder = folder.getParent()) {
        String[] partition = String.valueOf(folder.getFileName()).split("=", 2);
        if (partition.length == 2 && sheet.column(partition[0]) < 0) {
          sheet = sheet.withColumn(partition[0], PartitionedParquet.unescaped(partition[1]));
        }
      }
      use.accept(sheet);
      return true;
    } catch (SourceException problem) {
      if (!problem.isEmpty()) {
        throw problem;
      }
      return false;
    }
  }
}
