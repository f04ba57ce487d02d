package io.kernelpool.files.hub;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.files.reading.ReadingListener;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One spelling for each task id of a hub, where tools have dropped a leading zero or changed the
 * case. Spellings that one file uses side by side are different ids.
 */
final class HubSpellings {
  private static final Pattern NUMBER = Pattern.compile("0*(\\d+?)(\\.0+)?");

  private final Map<Id, Family> families = new HashMap<>();

  /** A column, and a value as all its spellings have it. */
  private record Id(String column, String bare) {
    static Id of(String column, String value) {
      Matcher number = NUMBER.matcher(value);
      return new Id(column, number.matches() ? number.group(1) : value.toLowerCase(Locale.ROOT));
    }
  }

  private static final class Family {
    /** Each spelling, and the last file that had it. */
    private final Map<String, String> files = new LinkedHashMap<>();

    private boolean distinct;
    private @Nullable String inTruth;
  }

  void note(String column, String value, String file, boolean truth) {
    Family family = families.computeIfAbsent(Id.of(column, value), id -> new Family());
    family.files.put(value, file);
    family.distinct |= Collections.frequency(family.files.values(), file) > 1;
    family.inTruth = truth ? value : family.inTruth;
  }

  /** A code's longest run of digits; else the truth's spelling, or the first. */
  String of(String column, String value) {
    Family family = families.get(Id.of(column, value));
    if (family == null || family.distinct || family.files.size() == 1) {
      return value;
    }
    return family.files.keySet().stream()
        .filter(spelling -> spelling.matches("\\d+"))
        .max(Comparator.comparingInt(String::length))
        .orElse(requireNonNullElse(family.inTruth, family.files.keySet().iterator().next()));
  }

  void tell(ReadingListener listener) {
    SortedSet<String> changes = new TreeSet<>();
    families.forEach(
        (id, family) ->
            family.files.forEach(
                (spelling, file) -> {
                  String chosen = of(id.column, spelling);
                  if (!chosen.equals(spelling)) {
                    changes.add(
                        id.column
                            + " '"
                            + spelling
                            + "' is read as '"
                            + chosen
                            + "' (see "
                            + file
                            + ")");
                  }
                }));
    changes.stream().limit(10).forEach(listener::notice);
    if (changes.size() > 10) {
      listener.notice(changes.size() - 10 + " more task ids were respelled in the same way");
    }
  }
}
