package io.kernelpool.files.table;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Quantiles;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.StudentT;
import io.kernelpool.core.error.Reason;
import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Numbers;
import io.kernelpool.files.sheet.Sheet;
import io.kernelpool.files.table.MemberPart.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers a table's columns of numbers into members, by their names. */
final class MemberColumns {
  private static final String UNNAMED = "forecast";
  private static final Pattern LONE_FORECAST =
      Pattern.compile("point_?forecast|forecast|predicted|prediction|pred|fit|yhat");

  private final Sheet sheet;
  private final ReadOptions.Table flags;
  private final FileSummary summary;
  private final String stem;
  private final List<MemberPart> parts;
  private final int bare;

  /**
   * One forecaster's columns.
   *
   * @param form what they hold, such as "quantiles"
   * @param reader gives null where a row has no forecast of this member's
   */
  record Member(String name, String form, List<Integer> columns, Reader reader) {
    /** Whether its name says only that it is a forecast. */
    boolean isNameless() {
      String plain = Sheet.plain(name);
      return LONE_FORECAST.matcher(plain).matches()
          || plain.matches("predictions|forecasts|y_?pred|y_hat|yhat\\d+|mean|median|value|0");
    }
  }

  /** Makes a row's forecast, or refuses it. */
  @FunctionalInterface
  interface Reader {
    @Nullable Distribution read(Sheet.Line row);
  }

  private MemberColumns(
      Sheet sheet, ReadOptions.Table flags, FileSummary summary, List<MemberPart> parts, int bare) {
    this.sheet = sheet;
    this.flags = flags;
    this.summary = summary;
    this.stem = parts.get(0).stem();
    this.parts = parts;
    this.bare = bare;
  }

  /** By name. {@code predicted} is the column that goes with parts that name no member, or -1. */
  static List<Member> of(
      Sheet sheet,
      List<Integer> columns,
      int predicted,
      ReadOptions.Table flags,
      FileSummary summary) {
    Map<String, List<MemberPart>> byStem = new LinkedHashMap<>();
    for (int column : columns) {
      MemberPart part = MemberPart.of(sheet.header().get(column), column);
      if (part.kind() != Kind.POINT) {
        byStem.computeIfAbsent(Sheet.plain(part.stem()), key -> new ArrayList<>()).add(part);
      }
    }
    Set<Integer> left = new LinkedHashSet<>(columns);
    if (predicted >= 0) {
      left.add(predicted);
    }
    List<Member> members = new ArrayList<>();
    for (List<MemberPart> parts : byStem.values()) {
      String stem = parts.get(0).stem();
      int bare = stem.isEmpty() ? loneForecast(sheet, left, predicted) : sheet.column(stem);
      Member member =
          new MemberColumns(sheet, flags, summary, parts, left.contains(bare) ? bare : -1).member();
      if (member != null) {
        members.add(member);
        member.columns.forEach(left::remove);
      }
    }
    for (int column : left) {
      Reader point =
          row -> Numbers.isBlank(row.cell(column)) ? null : Sample.point(sheet.number(row, column));
      members.add(new Member(sheet.header().get(column), "point", List.of(column), point));
    }
    members.sort(Comparator.comparing(Member::name));
    for (int i = 1; i < members.size(); i++) {
      if (members.get(i).name.equals(members.get(i - 1).name)) {
        throw SourceException.usage(
            sheet.name(),
            "two members would be named " + members.get(i).name + "; leave one out with --ignore");
      }
    }
    return members;
  }

  private static int loneForecast(Sheet sheet, Set<Integer> columns, int predicted) {
    return predicted >= 0
        ? predicted
        : columns.stream()
            .filter(column -> LONE_FORECAST.matcher(sheet.plainName(column)).matches())
            .findFirst()
            .orElse(-1);
  }

  /** Null if the columns only look like parts of one, and each is a point forecast. */
  private @Nullable Member member() {
    List<MemberPart> quantiles = quantiles();
    List<MemberPart> draws = all(Kind.DRAW);
    int centre = first(column(Kind.MEAN), column(Kind.LOCATION), bare, column(Kind.MEDIAN));
    int spread = spread(centre);
    if (!quantiles.isEmpty()) {
      return fromQuantiles(quantiles, spread);
    }
    if (draws.size() > 1) {
      List<Integer> columns = draws.stream().map(MemberPart::column).toList();
      return named(
          "sample",
          columns,
          spread,
          row -> {
            double[] values =
                present(row, columns).mapToDouble(i -> sheet.number(row, columns.get(i))).toArray();
            return values.length == 0 ? null : Sample.of(values);
          });
    }
    return spread < 0 ? null : fromParameters(centre, spread);
  }

  /** A name that ends in _var may well be a model's, so that needs a _mean beside it. */
  private int spread(int centre) {
    int sd = column(Kind.SD);
    if (sd >= 0 && centre < 0 && quantiles().isEmpty()) {
      throw refusal(sd, "looks like a standard deviation, but there is no " + stem + "_mean");
    }
    // By themselves, "var" and "df" are as likely to be a vector autoregression and a factor model.
    boolean hasMean = column(Kind.MEAN) >= 0 && !stem.isEmpty();
    int spread =
        first(
            sd,
            centre < 0 ? -1 : column(Kind.SCALE),
            centre < 0 ? -1 : column(Kind.ERROR),
            hasMean ? column(Kind.VARIANCE) : -1);
    if (spread < 0 && centre >= 0 && !stem.isEmpty() && column(Kind.DF) >= 0) {
      throw refusal(
          column(Kind.DF), "looks like degrees of freedom, but there is no " + stem + "_sd");
    }
    return spread;
  }

  private Member fromParameters(int centre, int spread) {
    int df = column(Kind.DF);
    boolean isScale = spread == column(Kind.SCALE);
    boolean isVariance = spread == column(Kind.VARIANCE);
    Reader reader =
        row -> {
          if (Numbers.isBlank(row.cell(centre))) {
            return null;
          }
          double mean = sheet.number(row, centre);
          double given = sheet.number(row, spread);
          double width = isVariance && given > 0 ? Math.sqrt(given) : given;
          if (df < 0 || Numbers.isBlank(row.cell(df))) {
            return Normal.of(mean, width);
          }
          double freedom = sheet.number(row, df);
          if (!isScale && freedom <= 2) {
            throw Reason.INVALID.because(
                sheet.title(df), "must be above 2 for an sd to exist, but is " + freedom);
          }
          return StudentT.of(
              freedom, mean, isScale ? width : width * Math.sqrt((freedom - 2) / freedom));
        };
    return named(
        df < 0 ? "normal" : "Student t",
        IntStream.of(centre, spread, df).filter(column -> column >= 0).boxed().toList(),
        -1,
        reader);
  }

  private Member fromQuantiles(List<MemberPart> quantiles, int spread) {
    SortedMap<Double, Integer> byLevel = new TreeMap<>();
    for (MemberPart part : quantiles) {
      Integer other = byLevel.putIfAbsent(part.level(flags.interval()), part.column());
      if (other != null) {
        throw refusal(part.column(), "has the same level as " + sheet.title(other));
      }
    }
    int median = first(column(Kind.MEDIAN), bare, column(Kind.MEAN));
    if (median >= 0) {
      byLevel.putIfAbsent(0.5, median);
    }
    List<Double> levels = List.copyOf(byLevel.keySet());
    List<Integer> columns = List.copyOf(byLevel.values());
    Reader reader =
        row -> {
          int[] given = present(row, columns).toArray();
          double[] values =
              Arrays.stream(given).mapToDouble(i -> sheet.number(row, columns.get(i))).toArray();
          return given.length == 0
              ? null
              : Quantiles.of(Arrays.stream(given).mapToDouble(levels::get).toArray(), values);
        };
    return named("quantiles", columns, spread, reader);
  }

  private IntStream present(Sheet.Line row, List<Integer> columns) {
    return IntStream.range(0, columns.size())
        .filter(i -> !Numbers.isBlank(row.cell(columns.get(i))));
  }

  /** A member counts once, so its other summaries are left out. */
  private Member named(String form, List<Integer> used, int spread, Reader reader) {
    String name = bare >= 0 ? sheet.header().get(bare) : stem.isEmpty() ? UNNAMED : stem;
    List<Integer> columns = new ArrayList<>(used);
    int df = spread < 0 ? -1 : column(Kind.DF);
    for (int column :
        List.of(bare, column(Kind.MEAN), column(Kind.MEDIAN), column(Kind.LOCATION), spread, df)) {
      if (column >= 0 && !columns.contains(column)) {
        columns.add(column);
        summary.skippedColumn(sheet.title(column), name + " is read as " + form);
      }
    }
    return new Member(name, form, columns, reader);
  }

  private List<MemberPart> quantiles() {
    List<MemberPart> found = new ArrayList<>(intervals());
    found.addAll(all(Kind.PERCENT));
    for (Kind kind : List.of(Kind.QUANTILE, Kind.PERCENTILE, Kind.FRACTION)) {
      List<MemberPart> some = all(kind);
      if (!some.isEmpty() && areLevels(some, kind)) {
        found.addAll(some);
      }
    }
    return found;
  }

  /** ar_p1 and ar_p12 are lags, spf_q1 is a quarter, and ses_0.2 may be a smoothing constant. */
  private boolean areLevels(List<MemberPart> some, Kind kind) {
    if (kind == Kind.QUANTILE && some.stream().anyMatch(MemberPart::isFraction)) {
      return true;
    }
    List<MemberPart> rising =
        some.stream().sorted(Comparator.comparingDouble(part -> part.level(null))).toList();
    double lowest = rising.get(0).level(null);
    double highest = rising.get(rising.size() - 1).level(null);
    boolean straddles = lowest <= 0.5 && highest >= 0.5 && lowest < highest && highest <= 1;
    if (kind == Kind.QUANTILE && !straddles && some.size() > 1 && highest > 0.04) {
      throw refusal(rising.get(0).column(), "may be a quantile; write its level as in M_q0.05");
    }
    return straddles && (kind != Kind.FRACTION || stem.isEmpty() || mostlyRise(rising));
  }

  private boolean mostlyRise(List<MemberPart> rising) {
    long falling =
        sheet.glimpse().stream()
            .filter(
                row -> {
                  double[] values =
                      rising.stream()
                          .filter(part -> Numbers.looksNumeric(row.cell(part.column())))
                          .mapToDouble(part -> sheet.number(row, part.column()))
                          .toArray();
                  return IntStream.range(1, values.length).anyMatch(i -> values[i] < values[i - 1]);
                })
            .count();
    return 20 * falling <= sheet.glimpse().size();
  }

  /** Each end needs the other, and a level from its name or from --interval. */
  private List<MemberPart> intervals() {
    List<MemberPart> ends = new ArrayList<>();
    for (MemberPart end : all(Kind.LOWER, Kind.UPPER)) {
      boolean paired =
          all(end.kind() == Kind.LOWER ? Kind.UPPER : Kind.LOWER).stream()
              .anyMatch(other -> other.number().equals(end.number()));
      if (!paired && !end.number().isEmpty()) {
        throw refusal(end.column(), "looks like one end of an interval, but the other is missing");
      }
      if (paired && end.number().isEmpty() && flags.interval() == null) {
        throw SourceException.usage(
            sheet.name(),
            "column "
                + sheet.title(end.column())
                + " is one end of an interval of unknown width; give its percentage, as in"
                + " --interval 80 (Prophet's default), or leave both ends out with --ignore");
      }
      if (paired) {
        ends.add(end);
      }
    }
    return ends;
  }

  private List<MemberPart> all(Kind... kinds) {
    return parts.stream().filter(part -> Arrays.asList(kinds).contains(part.kind())).toList();
  }

  private int column(Kind kind) {
    return all(kind).stream().mapToInt(MemberPart::column).findFirst().orElse(-1);
  }

  private static int first(int... columns) {
    return Arrays.stream(columns).filter(column -> column >= 0).findFirst().orElse(-1);
  }

  private SourceException refusal(int column, String cause) {
    return SourceException.usage(
        sheet.name(),
        "column "
            + sheet.title(column)
            + " "
            + cause
            + "; rename it, or leave it out with --ignore");
  }
}
