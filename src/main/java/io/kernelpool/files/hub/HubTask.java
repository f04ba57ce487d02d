package io.kernelpool.files.hub;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a hub series forecasts.
 *
 * @param ids the task ids by column: the target, the location, then any others by name
 * @param columns what the hub calls the columns that date a forecast
 */
public record HubTask(Map<String, String> ids, Columns columns) {
  static final String TARGET = "target";
  static final String LOCATION = "location";

  /** A null is a column that the hub's files don't have. */
  public record Columns(String issued, @Nullable String horizon, @Nullable String targetDate) {
    /** Of a cell for each of the three, those whose columns the hub has. */
    public List<String> those(
        String issuedCell, @Nullable String horizonCell, @Nullable String targetCell) {
      return Stream.of(
              issuedCell,
              horizon == null ? null : horizonCell,
              targetDate == null ? null : targetCell)
          .filter(Objects::nonNull)
          .toList();
    }
  }

  /** The ids' values, joined by slashes. Blank ones are left out. */
  String series() {
    return ids.values().stream().filter(value -> !value.isEmpty()).collect(Collectors.joining("/"));
  }

  /** "NA" is R's missing value, but as a location it is Namibia. */
  static String id(String column, String cell) {
    return cell.equals("NA") && !column.equals(LOCATION) ? "" : cell;
  }
}
