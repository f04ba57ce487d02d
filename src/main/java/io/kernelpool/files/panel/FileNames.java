package io.kernelpool.files.panel;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.files.table.TableFacts;
import java.io.File;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Names that tell some files apart. */
final class FileNames {
  private FileNames() {}

  /** By file, its stem; where two share that, its folder's name, and if need be its whole path. */
  static Map<String, String> distinct(List<String> files) {
    Map<String, String> names = new HashMap<>();
    files.stream()
        .distinct()
        .collect(Collectors.groupingBy(TableFacts::stem))
        .forEach(
            (stem, alike) -> {
              UnaryOperator<String> naming =
                  Stream.<UnaryOperator<String>>of(
                          file -> stem,
                          file ->
                              alike.size() == files.size()
                                  ? folder(file)
                                  : folder(file) + "/" + stem)
                      .filter(
                          each ->
                              alike.stream()
                                      .map(each)
                                      .filter(name -> !name.isEmpty())
                                      .distinct()
                                      .count()
                                  == alike.size())
                      .findFirst()
                      .orElse(file -> file);
              alike.forEach(file -> names.put(file, naming.apply(file)));
            });
    return names;
  }

  private static String folder(String file) {
    return new File(requireNonNullElse(new File(file).getParent(), "")).getName();
  }
}
