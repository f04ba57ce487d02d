package io.kernelpool.core.setting;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Limits;
import io.kernelpool.core.math.Range;
import java.io.StringReader;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * A value from a settings file, a flag or a variable. Scalars stay text until their key says what
 * they are, so YAML can't turn the label {@code no} into false or the member {@code 01} into 1.
 */
public record SettingText(String key, Node node) {
  private static final Pattern DURATION =
      Pattern.compile("(?i)(\\d+(?:\\.\\d+)?)\\s*(ms|s|m|min|h|d|w)");

  /** A whole YAML document; null if it is empty. */
  public static @Nullable SettingText ofYaml(String name, String yaml) {
    try {
      LoaderOptions options = new LoaderOptions();
      options.setMergeOnCompose(true);
      Node root = new Yaml(options).compose(new StringReader(yaml));
      return root == null ? null : new SettingText(name, root);
    } catch (MarkedYAMLException problem) {
      // The exception's own message quotes the line, which may hold a password.
      String cause =
          problem.getProblem().contains("(TAB)")
              ? "a tab is used for indentation; use spaces"
              : problem.getProblem();
      throw Reason.INVALID.because(
          name + ", line " + (problem.getProblemMark().getLine() + 1),
          "is not valid YAML: " + cause);
    } catch (YAMLException problem) {
      throw Reason.INVALID.because(name, "is not valid YAML: " + problem.getMessage());
    }
  }

  /** Plain text, or YAML where it starts with a bracket or a brace. */
  public static SettingText ofFlag(String key, String text) {
    boolean structured = text.strip().startsWith("[") || text.strip().startsWith("{");
    return structured
        ? requireNonNull(ofYaml(key, text.replaceAll("([A-Za-z\"]):(?=\\S)", "$1: ")))
        : plain(key, text);
  }

  /** Text that is never taken for YAML. */
  public static SettingText plain(String key, String text) {
    return new SettingText(
        key, new ScalarNode(Tag.STR, text, null, null, DumperOptions.ScalarStyle.PLAIN));
  }

  /** The line in its file. */
  public int line() {
    return node.getStartMark().getLine() + 1;
  }

  public boolean isEmpty() {
    return node.getTag().equals(Tag.NULL);
  }

  /** Whether it is the word that turns a setting off. */
  public boolean isNone() {
    return node instanceof ScalarNode && keyword().equals("none");
  }

  public boolean isOff() {
    return isNone() || (node instanceof ScalarNode && keyword().equals("off"));
  }

  public boolean isList() {
    return node instanceof SequenceNode;
  }

  public boolean isMapping() {
    return node instanceof MappingNode;
  }

  public String text() {
    if (node instanceof ScalarNode scalar && !isEmpty()) {
      return scalar.isPlain() ? scalar.getValue().strip() : scalar.getValue();
    }
    throw refusal(isEmpty() ? "needs a value" : "must be a single value");
  }

  /** A name from a fixed list, in any case. */
  public String keyword() {
    return text().toLowerCase(Locale.ROOT);
  }

  /** Whether some text is a value that {@link #truth} takes. */
  public static boolean isTruth(String text) {
    return text.matches("(?i)true|false|on|off|yes|no");
  }

  public boolean truth() {
    if (!isTruth(text())) {
      throw refusal("must be true or false, not '" + text() + "'");
    }
    return keyword().matches("true|on|yes");
  }

  public double number() {
    String text = text().replace('−', '-');
    if (!text.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?")
        || Double.isInfinite(Double.parseDouble(text))) {
      throw refusal("must be a number, not '" + text() + "'");
    }
    return Double.parseDouble(text);
  }

  public int integer() {
    if (number() != (int) number()) {
      throw refusal("must be a whole number, not '" + text() + "'");
    }
    return (int) number();
  }

  public Duration duration() {
    Matcher parts = DURATION.matcher(text().equals("0") ? "0s" : text());
    if (!parts.matches()) {
      throw refusal(
          "must be a number with a unit (ms, s, m, h, d or w), such as 2s, not '" + text() + "'");
    }
    Duration unit =
        switch (parts.group(2).toLowerCase(Locale.ROOT)) {
          case "ms" -> Duration.ofMillis(1);
          case "s" -> Duration.ofSeconds(1);
          case "h" -> Duration.ofHours(1);
          case "d" -> Duration.ofDays(1);
          case "w" -> Duration.ofDays(7);
          default -> Duration.ofMinutes(1);
        };
    return Duration.ofMillis(Math.round(Double.parseDouble(parts.group(1)) * unit.toMillis()));
  }

  /** A YAML list, or text with commas. */
  public List<SettingText> items() {
    return split(",");
  }

  /** A YAML list of lists, or text such as {@code 2,0.5;0.5,1}. */
  public List<List<Double>> matrix() {
    return split(";").stream().map(SettingText::numbers).toList();
  }

  private List<SettingText> split(String separator) {
    if (node instanceof SequenceNode list) {
      return list.getValue().stream().map(item -> new SettingText(key, item)).toList();
    }
    return Arrays.stream(text().split(separator, -1)).map(item -> plain(key, item)).toList();
  }

  /** Empty where the value is. */
  public Optional<String> optionalName() {
    return isEmpty() || text().isEmpty() ? Optional.empty() : Optional.of(Limits.name(key, text()));
  }

  public List<Double> numbers() {
    return items().stream().map(SettingText::number).toList();
  }

  public List<String> texts() {
    return items().stream().map(item -> Limits.name(key, item.text())).toList();
  }

  /** A mapping's values, each under its own key. An empty value is an empty mapping. */
  public List<SettingText> entries() {
    if (isEmpty()) {
      return List.of();
    }
    if (!(node instanceof MappingNode mapping)) {
      throw refusal("must hold keys with values");
    }
    Map<String, SettingText> entries = new LinkedHashMap<>();
    for (NodeTuple entry : mapping.getValue()) {
      String name = new SettingText(key, entry.getKeyNode()).text();
      if (entries.put(name, new SettingText(name, entry.getValueNode())) != null) {
        throw refusal("has the key " + name + " twice");
      }
    }
    return List.copyOf(entries.values());
  }

  /**
   * {@code {lower: 0, upper: 1}}, {@code lower=0,upper=1} or {@code 0,1}; either end may be left
   * out.
   */
  public Range range() {
    if (isNone()) {
      return Range.ALL;
    }
    double[] ends = {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};
    List<String> names = List.of("lower", "upper");
    List<SettingText> parts = isMapping() ? entries() : items();
    for (int i = 0; i < parts.size(); i++) {
      SettingText part = parts.get(i);
      if (!isMapping()) {
        String[] pair = part.isEmpty() ? new String[] {""} : part.text().split("\\s*[=:]\\s*", 2);
        if (pair.length == 1 && parts.size() != 2) {
          throw refusal("must name its ends, as in lower=0 or lower=0,upper=1");
        }
        part = pair.length == 2 ? plain(pair[0], pair[1]) : plain(names.get(i), pair[0]);
      }
      if (!names.contains(part.key)) {
        throw refusal("has only lower and upper, not " + part.key);
      }
      if (!part.isEmpty() && !part.text().matches("(?i)([+-]?\\.?inf(inity)?)?")) {
        ends[names.indexOf(part.key)] = new SettingText(key + "." + part.key, part.node).number();
      }
    }
    if (ends[0] >= ends[1]) {
      throw refusal("needs lower below upper");
    }
    return new Range(ends[0], ends[1]);
  }

  RefusedException refusal(String cause) {
    return Reason.INVALID.because(key, cause);
  }
}
