package io.kernelpool.core.id;

import org.jspecify.annotations.Nullable;

/**
 * The unit of state, time and partitioning: the series that share a {@code group} setting, or else
 * one series alone.
 *
 * @param name the group's or the lone series'
 */
public record GroupId(String name, boolean isLoneSeries) {
  /** The group of a series under a {@code group} setting, which may be unset. */
  public static GroupId of(String series, @Nullable String group) {
    return group == null ? new GroupId(series, true) : new GroupId(group, false);
  }

  @Override
  public String toString() {
    return isLoneSeries ? "no group" : "group " + name;
  }
}
