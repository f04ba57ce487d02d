package io.kernelpool.source;

import java.util.Map;
import java.util.stream.Collectors;

/**
 * What a hub series forecasts.
 *
 * @param ids the task ids by column: the target, the location, then any others by name
 */
public record HubTask(Map<String, String> ids) {
  static final String TARGET = "target";
  static final String LOCATION = "location";

  /** The ids' values, joined by slashes. Blank ones are left out. */
  String series() {
    return ids.values().stream().filter(value -> !value.isEmpty()).collect(Collectors.joining("/"));
  }

  /** "NA" is R's missing value, but as a location it is Namibia. */
  static String id(String column, String cell) {
    return cell.equals("NA") && !column.equals(LOCATION) ? "" : cell;
  }
}
